using Tomlyn.Model;
using Tomlyn.Syntax;

namespace Grid.Client.Studies;

/// <summary>Gives back whatever keys were read, as tables that can be edited and written.</summary>
internal sealed partial class TomlSection
{
    /// <param name="repeated">The names under which there may be several tables.</param>
    public TomlTable ToTable(params string[] repeated)
    {
        var table = new TomlTable();
        foreach (var entry in _values)
        {
            table.Set(entry.Key, entry.IsReadAsList ? entry.AsList!.Select(Plain).ToArray() : Plain(entry.Value));
        }

        foreach (var same in _sections.GroupBy(section => section.Name))
        {
            TomlTableArray tables = [.. same.Select(section => section.ToTable())];
            table[same.Key] = repeated.Contains(same.Key) || tables.Count > 1 ? tables : tables[0];
        }

        return table;
    }

    private static object Plain(ValueSyntax value) =>
        value switch
        {
            ArraySyntax array => array.Items.Select(item => Plain(item.Value!)).ToArray(),
            BooleanValueSyntax flag => flag.Value,
            IntegerValueSyntax whole => whole.Value,
            FloatValueSyntax real => real.Value,
            DateTimeValueSyntax date => date.Value,
            StringValueSyntax text => text.Value!,
            _ => value.ToString(),
        };
}
