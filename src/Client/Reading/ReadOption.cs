using System.Reflection;
using Grid.Client.Reading.Labels;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading;

/// <summary>One option that says how to read files of yields, or which part of them, as its property declares it.</summary>
internal sealed class ReadOption
{
    private readonly PropertyInfo _property;

    private ReadOption(PropertyInfo property)
    {
        _property = property;
        Declared = property.GetCustomAttribute<ReadOptionAttribute>()
            ?? throw new InvalidOperationException($"{property.Name} needs a [ReadOption], or no run would record it.");
    }

    /// <summary>In the order of their declarations.</summary>
    public static IReadOnlyList<ReadOption> All { get; } =
    [
        .. new[] { typeof(YieldSelection), typeof(ReadOptions) }
            .SelectMany(type => type.GetProperties().OrderBy(property => property.MetadataToken))
            .Select(property => new ReadOption(property)),
    ];

    public ReadOptionAttribute Declared { get; }

    public string Key => Declared.Key;

    public string Flag => "--" + Key.Replace('_', '-');

    public OptionForm Form => Declared.Form;

    public bool OfAnyFile => Declared.OfAnyFile;

    /// <summary>Empty unless it is a choice.</summary>
    public string[] Choices => [.. Values.Select(Words.Of)];

    private IEnumerable<Enum> Values =>
        Form == OptionForm.Choice ? Enum.GetValues(Nullable.GetUnderlyingType(_property.PropertyType)!).Cast<Enum>() : [];

    /// <param name="valueOf">Null for an option that is not set.</param>
    public static T Fill<T>(Func<ReadOption, object?> valueOf)
        where T : class, new()
    {
        var options = new T();
        foreach (var option in Of(options))
        {
            option._property.SetValue(options, valueOf(option));
        }

        return options;
    }

    /// <summary>The first options, and where they are silent the fallback's.</summary>
    public static T Over<T>(T first, T fallback)
        where T : class, new() =>
        Fill<T>(option =>
            (option.ValueIn(first), option.ValueIn(fallback)) switch
            {
                (MaturityRule[] rules, MaturityRule[] further) => (MaturityRule[])[.. rules, .. further],
                var (value, other) => value ?? other,
            }
        );

    /// <summary>The options that are set, each with its value as a study writes it.</summary>
    public static IEnumerable<(ReadOption Option, object Value)> Written(params object[] holders) =>
        from holder in holders
        from option in Of(holder)
        let value = option.ValueIn(holder)
        where value is not null
        select (option, AsWritten(value));

    public object? ValueIn(object holder) => _property.GetValue(holder);

    /// <summary>Null if the word is none of the <see cref="Choices"/>.</summary>
    public Enum? Choice(string word) =>
        Values.FirstOrDefault(choice => Words.Of(choice).Equals(word.Trim(), StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<ReadOption> Of(object holder) => All.Where(option => option._property.DeclaringType == holder.GetType());

    private static object AsWritten(object value) =>
        value switch
        {
            Enum choice => Words.Of(choice),
            Month or SampleEnd => $"{value}",
            MaturityRule[] rules => Array.ConvertAll(rules, rule => rule.Text),
            _ => value,
        };
}
