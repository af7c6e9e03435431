using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Grid.Client.Studies;

/// <summary>One table of a TOML file. It gives typed values, and refuses a bad one with its file and line.</summary>
internal sealed partial class TomlSection
{
    private const int DeepestNesting = 64;
    private readonly Source _source;
    private readonly List<Entry> _values = [];
    private readonly List<TomlSection> _sections = [];

    private TomlSection(Source source, string name, int line) => (_source, Name, Line) = (source, name, line);

    public string Name { get; }

    public int Line { get; }

    public static TomlSection Parse(string file, string text, params IReadOnlyList<KeySetting> settings)
    {
        var root = new TomlSection(new(file, text.AsSpan().Count('\n') + 1, settings), "", 1);
        root.CheckNesting(text, 1);
        var document = SyntaxParser.Parse(text, file, validate: true);
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            var curly = text.AsSpan().ContainsAny('“', '”') ? " Texts need straight quotes (\"), not curly ones." : "";
            throw root.Fault(error.Span.Start.Line + 1, $"this is not valid TOML. {error.Message.TrimEnd('.')}.{curly}");
        }

        root.AddAll(document.KeyValues);
        foreach (var table in document.Tables)
        {
            var path = Path(table.Name!);
            var (owner, name) = path is [var parent, Vary] && root._sections.FindLast(section => section.Name == parent) is { } model
                ? (model, Vary)
                : (root, string.Join('.', path));
            owner.Open(name, table.Span.Start.Line + 1, repeated: table is TableArraySyntax).AddAll(table.Items);
        }

        foreach (var (index, setting) in settings.Index())
        {
            root.Apply(setting, root._source.Lines + 1 + index);
        }

        return root;
    }

    /// <summary>Refuses any other key or table, naming the nearest valid one.</summary>
    public TomlSection Allow(params string[] keys)
    {
        var present = _values
            .Select(value => (value.Key, value.Line))
            .Concat(_sections.Select(section => (Key: section.Name, section.Line)));
        return present.Where(entry => !keys.Contains(entry.Key)).OrderBy(entry => entry.Line).ToArray() is [var unknown, ..]
            ? throw Fault(
                unknown.Line,
                $"unknown key {Sheet.Quote(unknown.Key)}{(Name.Length > 0 ? $" in [{Name}]" : "")}. "
                    + $"Did you mean '{Words.Nearest(unknown.Key, keys)}'?"
            )
            : this;
    }

    public IReadOnlyList<TomlSection> Sections(string name) =>
        Find(name) is null
            ? _sections.FindAll(section => section.Name == name)
            : throw Fault(name, $"'{name}' must be a table, written as a heading in square brackets.");

    /// <summary>An empty one if it is absent.</summary>
    public TomlSection Section(string name) =>
        Sections(name) switch
        {
            [] => new(_source, name, Line),
            [var only] => only,
            var several => throw Fault(several[1].Line, $"there can be only one [{name}]."),
        };

    public bool Has(string key) => Find(key) is not null;

    public bool IsText(string key) => Find(key) is StringValueSyntax;

    public string? Text(string key) => Find(key) is { } value ? AsText(key, value) : null;

    public bool? Flag(string key) =>
        Find(key) switch
        {
            null => null,
            BooleanValueSyntax flag => flag.Value,
            _ => throw Fault(key, $"'{key}' must be true or false."),
        };

    public double? Number(string key, double least, double most) => Find(key) is { } value ? AsNumber(key, value, least, most) : null;

    public int? Integer(string key, int least, int most) => Find(key) is { } value ? AsInteger(key, value, least, most) : null;

    public Month? Month(string key) =>
        Find(key) switch
        {
            null => null,
            DateTimeValueSyntax date => Numerics.Panels.Month.Of(date.Value.DateTime.Year, date.Value.DateTime.Month),
            StringValueSyntax text when Reading.SampleEnd.Parse(text.Value ?? "") is { } date => date.Month,
            _ => throw Fault(key, $"'{key}' must be a month in quotes, such as \"1984-12\"."),
        };

    /// <summary>The day of the month of a date without quotes. Null for any other value.</summary>
    public int? Day(string key) => (Find(key) as DateTimeValueSyntax)?.Value.DateTime.Day;

    public T? Choice<T>(string key)
        where T : struct, Enum => Word(key, Words.All<T>()) is { } word ? Words.Parse<T>(word) : null;

    public string? Word(string key, params string[] choices) => Text(key) is { } text ? AsWord(key, text, choices) : null;

    public string[]? WordList(string key, params string[] choices) => Texts(key)?.Select(text => AsWord(key, text, choices)).ToArray();

    public string[]? Texts(string key) => Items(key)?.Select(item => AsText(key, item)).ToArray();

    /// <summary>An item may also be a <see cref="NumberRange"/> in quotes.</summary>
    public double[]? Numbers(string key, double least, double most) =>
        Items(key)?.SelectMany(item => AsNumbers(key, item, least, most)).ToArray();

    public int[]? Integers(string key, int least, int most) =>
        Items(key)
            ?.SelectMany(item => item is StringValueSyntax ? AsNumbers(key, item, least, most) : [AsInteger(key, item, least, most)])
            .Select(number => (int)number)
            .ToArray();

    public RefusedException Missing(string key) => Fault(Line, $"{(Name.Length > 0 ? $"[{Name}]" : "the study")} needs the key '{key}'.");

    /// <summary>At the key's line, or the table's if the key is absent.</summary>
    public RefusedException Fault(string key, string cause) =>
        Fault(_values.Where(value => value.Key == key).Select(value => value.Line).FirstOrDefault(Line), cause);

    public RefusedException Fault(int line, string cause)
    {
        if (_source.Settings.ElementAtOrDefault(line - _source.Lines - 1) is { } setting)
        {
            return setting.Fault(cause);
        }

        return new($"{_source.File}{(_source.Settings.Count > 0 ? " as --set changes it" : "")}, line {line}: {cause}");
    }

    private ValueSyntax? Find(string key) =>
        _values.Find(value => value.Key == key)?.Value
        ?? (
            _sections.Count > 0 && Name.Length > 0 && _sections.Find(section => section.Name == key) is { } table
                ? throw Fault(table.Line, $"'{key}' must be a value, not a table.")
                : null
        );

    /// <summary>A single value counts as a list of one.</summary>
    private IEnumerable<ValueSyntax>? Items(string key)
    {
        if (_values.Find(value => value.Key == key) is { AsList: { } items } entry)
        {
            entry.IsReadAsList = true;
            return items;
        }

        return Find(key) switch
        {
            null => null,
            ArraySyntax array => array.Items.Select(item => item.Value!),
            var single => [single],
        };
    }

    private string AsText(string key, ValueSyntax value) =>
        (value as StringValueSyntax)?.Value ?? throw Fault(key, $"'{key}' must be text in quotes.");

    private string AsWord(string key, string text, string[] choices) =>
        Words.Match(text, choices)
        ?? throw Fault(
            key,
            $"'{key}' cannot be {Sheet.Quote(text)}. Did you mean \"{Words.Nearest(text, choices)}\"? "
                + $"The choices are {Words.Some(choices, 60)}."
        );

    private double AsNumber(string key, ValueSyntax value, double least, double most) =>
        value switch
        {
            IntegerValueSyntax whole => whole.Value,
            FloatValueSyntax real => real.Value,
            _ => double.NaN,
        }
            is var number
        && number >= least
        && number <= most
            ? number
            : throw Fault(key, $"'{key}' must be a number from {least} to {most}, without quotes.");

    private double[] AsNumbers(string key, ValueSyntax value, double least, double most)
    {
        if (value is not StringValueSyntax { Value: { } text } || !text.Contains("..", StringComparison.Ordinal))
        {
            return [AsNumber(key, value, least, most)];
        }

        return NumberRange.Parse(text, least, most)
            ?? throw Fault(
                key,
                $"{Sheet.Quote(text)} is not a rising range within {least} to {most}, such as \"1..120\" or \"12..120/12\"."
            );
    }

    private int AsInteger(string key, ValueSyntax value, int least, int most) =>
        AsNumber(key, value, least, most) is var number && double.IsInteger(number)
            ? (int)number
            : throw Fault(key, $"'{key}' must be a whole number.");

    private TomlSection Open(string name, int line, bool repeated)
    {
        var section = repeated ? null : _sections.Find(existing => existing.Name == name);
        if (section is null)
        {
            _sections.Add(section = new(_source, name, line));
        }

        return section;
    }

    /// <summary>Dotted keys and inline tables become the sections that headings would have made.</summary>
    private void AddAll(IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (path, line) = (Path(pair.Key!), pair.Span.Start.Line + 1);
            var owner = path.Length == 1 ? this : Open(path[0], line, repeated: false);
            var key = string.Join('.', path.Length == 1 ? path : path[1..]);
            var tables =
                pair.Value is ArraySyntax array ? array.Items.Select(item => item.Value).OfType<InlineTableSyntax>().ToArray()
                : pair.Value is InlineTableSyntax one ? [one]
                : [];
            foreach (var table in tables)
            {
                owner.Open(key, table.Span.Start.Line + 1, repeated: true).AddAll(table.Items.Select(item => item.KeyValue!));
            }

            if (tables.Length == 0)
            {
                owner._values.Add(new(key, line, pair.Value!));
            }
        }
    }

    private static string[] Path(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(item => item.Key)
                .Prepend(key.Key)
                .Select(part => (part as StringValueSyntax)?.Value ?? (part as BareKeySyntax)?.Key?.Text ?? ""),
        ];

    /// <summary>The parser recurses once per bracket, so thousands of them would end the process.</summary>
    private void CheckNesting(string text, int line)
    {
        var depth = 0;
        foreach (var letter in text)
        {
            depth = Math.Max(
                0,
                depth
                    + letter switch
                    {
                        '[' or '{' => 1,
                        ']' or '}' => -1,
                        _ => 0,
                    }
            );
            line += letter == '\n' ? 1 : 0;
            if (depth > DeepestNesting)
            {
                throw Fault(line, "too many brackets are open here.");
            }
        }
    }

    /// <param name="AsList">What a key that takes a list makes of bare text with commas from a command line.</param>
    private sealed record Entry(string Key, int Line, ValueSyntax Value, IEnumerable<ValueSyntax>? AsList = null)
    {
        /// <summary>Only the key's reader knows whether such text is a list, and so how it is to be written back.</summary>
        public bool IsReadAsList { get; set; }
    }
}
