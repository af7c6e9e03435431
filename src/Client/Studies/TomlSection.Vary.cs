using System.Globalization;
using Grid.Client.Reading.Cells;
using Tomlyn.Syntax;

namespace Grid.Client.Studies;

/// <summary>A model's <c>vary</c>: one or more tables that give each of their keys a list of values.</summary>
internal sealed partial class TomlSection
{
    public const string Vary = "vary";

    /// <summary>Among a key's values, it stands for leaving the key alone.</summary>
    private const string Unvaried = "default";

    public IEnumerable<string> Keys => _values.Select(entry => entry.Key);

    /// <summary>Of one combination of values, those that set their key.</summary>
    public TomlSection Given =>
        With(_values.Where(entry => !Unvaried.Equals((entry.Value as StringValueSyntax)?.Value, StringComparison.OrdinalIgnoreCase)));

    private List<TomlSection> Grids => _sections.FindAll(section => section.Name == Vary);

    /// <summary>A table for each combination of the values, the last key changing fastest. Empty for a model that does not vary.</summary>
    public TomlSection[] Combinations(string[] keys)
    {
        const string Form = "'vary' must give keys their lists of values, as in vary = { window = [60, 120] }.";
        if (_values.Exists(entry => entry.Key == Vary))
        {
            throw Fault(Vary, Form);
        }

        var all = new List<TomlSection>();
        foreach (var grid in Grids)
        {
            if (grid.Allow(keys)._values.Count == 0 || grid._sections.Count > 0)
            {
                throw Fault(grid.Line, Form);
            }

            var choices = grid._values.ConvertAll(grid.Choices);
            var count = all.Count + choices.Aggregate(1.0, (product, values) => product * values.Length);
            if (count > Limits.Models)
            {
                throw Fault(grid.Line, $"'vary' makes {count:N0} variants, and the limit is {Limits.Models:N0}.");
            }

            IEnumerable<Entry[]> none = [[]];
            var products = choices.Aggregate(none, (some, values) => some.SelectMany(_ => values, Entry[] (own, next) => [.. own, next]));
            all.AddRange(products.Select(grid.With));
        }

        return [.. all];
    }

    public bool IsNumber(string key) => Find(key) is IntegerValueSyntax or FloatValueSyntax;

    /// <summary>A value as it stands in a variant's name, where a comma cannot. Empty if the key is absent.</summary>
    public string Label(string key) => Find(key) is { } value ? Label(Plain(value)) : "";

    private static string Label(object value) =>
        value switch
        {
            object[] items => string.Join('+', items.Select(Label)),
            bool flag => flag ? "true" : "false",
            double number => number.ToString("0.###############", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim().Replace(',', '+'),
        };

    private TomlSection With(IEnumerable<Entry> values)
    {
        var section = new TomlSection(_source, Name, Line);
        section._values.AddRange(values);
        return section;
    }

    private Entry[] Choices(Entry entry) =>
        Items(entry.Key)!.SelectMany(item => Expand(entry.Key, item)).ToArray() is [_, ..] values
            ? Array.ConvertAll(values, value => new Entry(entry.Key, entry.Line, value))
            : throw Fault(entry.Key, $"'{entry.Key}' needs at least one value to vary over.");

    private IEnumerable<ValueSyntax> Expand(string key, ValueSyntax item)
    {
        if (item is not StringValueSyntax { Value: { } text } || !text.Contains("..", StringComparison.Ordinal))
        {
            return [item];
        }

        var numbers = NumberRange.ParseDecimal(text, Limits.Models)
            ?? throw Fault(
                key,
                $"{Sheet.Quote(text)} is not a rising range of up to {Limits.Models:N0} values. "
                    + "Write \"1..4\", or with the step that fractions need, \"0.02..0.1/0.005\"."
            );
        return numbers.Select(number => new FloatValueSyntax(number));
    }

    /// <summary>Takes a key out of <c>vary</c>, or all of them for <c>vary</c> itself. Returns how many were taken out.</summary>
    private int StopVarying(string key)
    {
        var removed = Grids.Sum(grid => grid._values.RemoveAll(entry => key == Vary || entry.Key == key));
        _sections.RemoveAll(section => removed > 0 && section is { Name: Vary, _values.Count: 0 });
        return removed;
    }

    /// <summary>Every table of <c>vary</c> gets the list. A key that it has keeps its place, and so its place in the names.</summary>
    private void StartVarying(Entry entry)
    {
        foreach (var values in (Grids is [_, ..] grids ? grids : [Open(Vary, entry.Line, repeated: true)]).Select(grid => grid._values))
        {
            var place = values.FindIndex(old => old.Key == entry.Key);
            values.RemoveAll(old => old.Key == entry.Key);
            values.Insert(place < 0 ? values.Count : place, entry);
        }
    }
}
