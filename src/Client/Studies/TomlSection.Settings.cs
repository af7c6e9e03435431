using Grid.Client.Reading.Cells;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Grid.Client.Studies;

/// <summary>Applies <c>--set</c> to the tables before they are read, so that its values pass the same checks as the file's.</summary>
internal sealed partial class TomlSection
{
    /// <summary>Text that is no TOML value is taken as text, so that a shell needs no quotes within quotes.</summary>
    private static ValueSyntax ParseValue(string text)
    {
        var document = SyntaxParser.Parse($"value = {text}", "", validate: true);
        return document.HasErrors || text.Contains('#') && text[0] is not ('"' or '\'' or '[')
            ? new StringValueSyntax(text)
            : document.KeyValues.First().Value!;
    }

    /// <summary>Null unless the text is a list whose items lack quotes or brackets: 1,6,12 or [a, b].</summary>
    private static ValueSyntax[]? ParseBareList(string text, ValueSyntax value)
    {
        if (value is not StringValueSyntax bare || bare.Value != text)
        {
            return null;
        }

        var items = text is ['[', .. var inner, ']'] ? inner : text;
        return [.. items.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(ParseValue)];
    }

    private void Apply(KeySetting setting, int line)
    {
        CheckNesting(setting.Value, line);
        var (targets, removed) = (Targets(setting, line), 0);
        foreach (var target in targets)
        {
            removed += setting is { Varies: true, Value.Length: > 0 } ? 0 : target.StopVarying(setting.Key);
            removed += setting.Varies ? 0 : target._values.RemoveAll(entry => entry.Key == setting.Key);
            if (setting.Value.Length > 0)
            {
                target.Set(setting, line);
            }
        }

        if (setting.Value.Length == 0 && removed == 0)
        {
            throw setting.Fault($"an empty value takes a key out, and {Sheet.Quote(setting.Key)} is not set there.");
        }
    }

    private void Set(KeySetting setting, int line)
    {
        var value = ParseValue(setting.Value);
        if (setting.Key == Vary && value is InlineTableSyntax table)
        {
            foreach (var pair in table.Items.Select(item => item.KeyValue!))
            {
                StartVarying(new(string.Join('.', Path(pair.Key!)), line, pair.Value!));
            }
        }
        else if (setting.Varies)
        {
            StartVarying(new(setting.Key, line, value, ParseBareList(setting.Value, value)));
        }
        else
        {
            _values.Add(new(setting.Key, line, value, ParseBareList(setting.Value, value)));
        }
    }

    private TomlSection[] Targets(KeySetting setting, int line)
    {
        if (setting.Name is null)
        {
            return [setting.Table is null ? this : Open(setting.Table, line, repeated: false)];
        }

        var tables = Sections(setting.Table!).Where(table => table.Has("name")).ToArray();
        var covered = Array.FindAll(tables, table => setting.Covers(table.Text("name")!));
        if (covered.Length > 0)
        {
            return setting.IsNewModel ? throw setting.Fault("the study has a model of that name. Choose another.") : covered;
        }

        if (setting.IsNewModel || (KeySetting.Defines(setting.Key) && setting.Name.IndexOfAny(['*', '?']) < 0))
        {
            var added = Open(setting.Table!, line, repeated: true);
            added._values.Add(new("name", line, new StringValueSyntax(setting.Name)));
            return [added];
        }

        var names = Array.ConvertAll(tables, table => table.Text("name")!);
        var hint = names.Length == 0 ? "" : $" Did you mean '{Words.Nearest(setting.Name, names)}'?";
        throw setting.Fault($"the study has no {setting.Table} {Sheet.Quote(setting.Name)}.{hint}");
    }

    /// <summary>A file and the settings that change it, which count as lines after its last.</summary>
    private sealed record Source(string File, int Lines, IReadOnlyList<KeySetting> Settings);
}
