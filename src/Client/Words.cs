using System.Globalization;
using System.Text.Json;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client;

/// <summary>The words that users type and read for the product's choices.</summary>
internal static class Words
{
    /// <summary>BasisPoints is "basis-points".</summary>
    public static string Of<T>(T choice)
        where T : Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    public static string[] All<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), Of);

    public static T? Parse<T>(string word)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(choice => Of(choice).Equals(word.Trim(), StringComparison.OrdinalIgnoreCase)).Cast<T?>().FirstOrDefault();

    /// <summary>The valid word that is the fewest edits from a mistyped one.</summary>
    public static string Nearest(string typed, IEnumerable<string> valid) =>
        valid.MinBy(word =>
            Quickenshtein.Levenshtein.GetDistance(typed[..Math.Min(typed.Length, 100)].ToLowerInvariant(), word.ToLowerInvariant())
        ) ?? "";

    /// <summary>The name as its owner spells it, in whatever letter case it was typed; null if there is none.</summary>
    public static string? Match(string typed, IEnumerable<string> names) =>
        names.OrderBy(name => name != typed).FirstOrDefault(name => name.Equals(typed.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>Why a text cannot be the name of a run or model, or null if it can.</summary>
    public static string? NameFault(string name) =>
        string.IsNullOrWhiteSpace(name) || name.Length > Limits.NameLength || name.Any(char.IsControl) || name != name.Trim()
            ? $"a name must have 1 to {Limits.NameLength} characters, no control character, and no space at either end"
            : null;

    /// <summary>"1 month ahead", or "6, 12 months ahead".</summary>
    public static string Ahead(int[] horizons) =>
        $"{(horizons is [var only] ? Months(only) : $"{string.Join(", ", horizons)} months")} ahead";

    public static string Date(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>A maturity as markets say it: 3M, 18M, 10Y, or 7D below a month.</summary>
    public static string Tenor(double months) =>
        months switch
        {
            >= 12 when months % 12 == 0 => $"{months / 12}Y",
            > 0 and < 0.9 => $"{Math.Max(1, Math.Round(months * 365 / 12))}D",
            _ => $"{months:0.##}M",
        };

    /// <summary>"2015-04 to 2015-06", or the one month.</summary>
    public static string Span(Period period) => period.Length == 1 ? $"{period.From}" : $"{period.From} to {period.To}";

    public static string Months(double months) => $"{months:0.##} month{(months == 1 ? "" : "s")}";

    /// <summary>"11 models and 10 combinations".</summary>
    public static string Entrants(Study study) =>
        Count(study.Models.Length, "model")
        + (study.Combinations.Length == 0 ? "" : $" and {Count(study.Combinations.Length, "combination")}");

    /// <summary>A probability in whole percent, of which only a certain one reads as 0% or 100%. Empty for NaN.</summary>
    public static string Chance(double probability) =>
        probability switch
        {
            double.NaN => "",
            > 0 and < 0.005 => "<1%",
            > 0.995 and < 1 => ">99%",
            _ => $"{100 * probability:F0}%",
        };

    /// <summary>The first few, and the number of the others.</summary>
    public static string Some(IEnumerable<string> names, int most) =>
        string.Join(", ", names.Take(most)) + (names.Count() > most ? $" and {names.Count() - most} more" : "");

    /// <summary>A command line that can be pasted. Only a POSIX shell's single quotes keep $ and the like as text.</summary>
    public static string Command(params string[] arguments)
    {
        static string Quoted(string text) =>
            text.All(letter => char.IsLetterOrDigit(letter) || "-_.,:/=".Contains(letter)) ? text
            : text.AsSpan().ContainsAny("\"$`!") ? $"'{text.Replace("'", "'\\''")}'"
            : $"\"{text}\"";
        return $"grid {string.Join(' ', arguments.Select(Quoted))}";
    }

    public static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
