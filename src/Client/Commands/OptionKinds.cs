using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Client.Commands;

/// <summary>Options that check their value and say what was expected.</summary>
internal static class OptionKinds
{
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };

    /// <summary>A day stands for its month.</summary>
    public static Option<Month?> Month(string name, string description) =>
        Parsed(name, "YYYY-MM", description, "a month such as 1994-12", text => SampleEnd.Parse(text)?.Month);

    public static Option<SampleEnd?> MonthOrDay(string name, string description) =>
        Parsed(name, "YYYY-MM[-DD]", description, SampleEnd.Forms, SampleEnd.Parse);

    public static Option<Period?> Period(string name, string description) =>
        Parsed(name, "FROM:TO", description, "a period such as 1995-01:1999-12", text =>
            Numerics.Panels.Period.TryParse(text, out var period) ? period : (Period?)null
        );

    public static Option<int?> Integer(string name, int least, int most, string description) =>
        Parsed(name, "N", description, $"a whole number from {least} to {most}", text => ParseInteger(text, least, most));

    public static Option<double?> Number(string name, string description) =>
        Parsed(name, "X", description, "a number such as 0.5", text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
                ? number
                : (double?)null
        );

    public static Option<string?> OneModel() =>
        new("--model", "--models") { Description = "A model or combination. [default: the study's recommended one]", HelpName = "MODEL" };

    public static Option<string?> Given() =>
        Text("--given", "FILE", "Assumed future yields in percent, by date or horizon: the answer on that path.");

    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum => OneOf(name, Words.All<T>(), description, Words.Parse<T>);

    /// <summary>One of some words, in any letter case.</summary>
    public static Option<string> Word(string name, string[] choices, string description) =>
        OneOf(name, choices, description, text => Words.Match(text, choices));

    /// <summary>Values between commas. The option may also be repeated.</summary>
    public static Option<string[]> List(string name, string value, string description) =>
        new(name)
        {
            Description = description,
            HelpName = value,
            CustomParser = result => [.. Split(result)],
        };

    public static Option<double[]> Numbers(string name, string value, double least, double most, string description) =>
        new(name)
        {
            Description = description,
            HelpName = value,
            CustomParser = result =>
                [
                    .. Split(result)
                        .SelectMany(text =>
                            double.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
                                ? [number]
                                : NumberRange.Parse(text, least, most)
                                    ??
                                    [
                                        Refuse<double>(
                                            result,
                                            name,
                                            text,
                                            $"numbers from {least} to {most}, between commas or as in 1..12"
                                        ),
                                    ]
                        ),
                ],
        };

    public static Option<double[]> Levels() => Numbers("--levels", "68,95", 1, 99.9, "Further bands, by the percentage that they hold.");

    public static double[] Ascending(double[]? numbers) => [.. (numbers ?? []).Distinct().Order()];

    public static int[] Horizons(double[]? numbers) =>
        Array.ConvertAll(Ascending(numbers), horizon =>
            double.IsInteger(horizon) ? (int)horizon : throw new RefusedException("--horizon needs whole months.")
        );

    public static int? ParseInteger(string text, int least, int most) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number : null;

    private static IEnumerable<string> Split(ArgumentResult result) =>
        result.Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    private static Option<T> OneOf<T>(string name, string[] choices, string description, Func<string, T?> parse) =>
        Parsed(name, string.Join('|', choices), description, $"one of {string.Join(", ", choices)}", parse);

    private static Option<T> Parsed<T>(string name, string value, string description, string expected, Func<string, T?> parse) =>
        new(name)
        {
            Description = description,
            HelpName = value,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => parse(result.Tokens[0].Value) ?? Refuse<T>(result, name, result.Tokens[0].Value, expected),
        };

    private static T? Refuse<T>(ArgumentResult result, string name, string text, string expected)
    {
        result.AddError($"{name} needs {expected}, not {Sheet.Quote(text)}.");
        return default;
    }
}
