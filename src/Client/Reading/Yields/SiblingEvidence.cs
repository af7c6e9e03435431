using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;

namespace Grid.Client.Reading.Yields;

/// <summary>Codes that share a stem and differ in a number are a curve, as GDBR2 and GDBR10 are.</summary>
internal static partial class SiblingEvidence
{
    private const int LongestCode = 80;
    private const int LargestNumber = 11_000;

    /// <summary>Gives a maturity, or a doubt about its unit, to each series that has such siblings.</summary>
    public static LabelledSeries[] Weigh(LabelledSeries[] all, MaturityUnits? units, ICollection<string> notes)
    {
        var known = Array.FindAll(all, series => series.Meaning is { Maturity: not null, Kind: < SeriesKind.Bill });
        var withUnits = known
            .Where(series => series.Meaning.Place is not null)
            .ToLookup(series => series.Meaning.Place!.Stem, StringComparer.OrdinalIgnoreCase);
        var weighed = new Dictionary<LabelledSeries, LabelledSeries>(ReferenceEqualityComparer.Instance);
        foreach (var family in Families(all))
        {
            var members = family.Where(member => !weighed.ContainsKey(member.Series)).ToArray();
            var numbers = members.Select(member => member.Place.Number).Distinct().ToArray();
            var siblings = withUnits[family.Key].ToArray();

            // Beside a curve that is clear, numbered columns are more likely something else, unless they are far more.
            var mayBeTheCurve =
                known.All(series => series.Meaning is { IsBare: false, Maturity: <= 12 }) || numbers.Length > 2 * known.Length;
            var isCurve = siblings.Length > 0 || (mayBeTheCurve && numbers.Length > (units is null || known.Length > 0 ? 1 : 0));
            if (numbers.Length == 0 || !isCurve)
            {
                continue;
            }

            var unit = units ?? UnitOf(family.Key, numbers, siblings);
            if (units is null && unit is { } guessed)
            {
                notes.Add($"the numbers in {family.Key} are read as {Words.Of(guessed)} (--maturity-units)");
            }

            string[] possible =
                UnitGuess.LikeBusinessDays(numbers) ? ["business-days", "days", "months"]
                : numbers.Max() > 100 ? ["months", "days", "hundredths"]
                : ["years", "months", "days"];
            var doubt = unit is null ? UnitDoubt(family.Key, numbers, possible) : null;
            foreach (var (series, label, place) in members)
            {
                var months = UnitGuess.InMonths(place.Number, unit ?? MaturityUnits.Months);
                var meaning = new MaturityLabel(series.Meaning.Kind, months, Evidence.Code) { Place = place };
                weighed[series] = series with { Meaning = meaning, Source = label, Doubt = doubt };
            }
        }

        foreach (var family in withUnits.Select(family => family.Where(series => series.Meaning.Evidence == Evidence.Code).ToArray()))
        {
            if (LetterDoubt([.. family.Select(series => series.Meaning.Place!)]) is { } doubt)
            {
                Array.ForEach(family, series => weighed[series] = series with { Doubt = doubt });
            }
        }

        return Array.ConvertAll(all, series => weighed.GetValueOrDefault(series, series));
    }

    /// <summary>The series without a maturity by stem, the stems with the most different numbers first.</summary>
    private static IEnumerable<IGrouping<string, (LabelledSeries Series, Label Label, NumberInLabel Place)>> Families(
        LabelledSeries[] all
    ) =>
        (
            from series in all
            where series.Meaning is { Maturity: null, IsRange: false, Kind: < SeriesKind.Forward }
            from label in series.Labels
            where label is { Role: LabelRole.Names, Text.Length: <= LongestCode } && label.Text.Any(char.IsLetter)
            where DateText.Parse(label.Text) is null
            from place in NumberInLabel.All(label.Text)
            where place.Number <= LargestNumber && !Counter().IsMatch(place.Before)
            select (Series: series, Label: label, Place: place)
        )
            .GroupBy(member => member.Place.Stem, StringComparer.OrdinalIgnoreCase)
            .OrderByDescending(family => family.DistinctBy(member => member.Place.Number).Count());

    /// <summary>Stricter than for bare numbers, since the number in a code need not be a maturity at all.</summary>
    private static MaturityUnits? UnitOf(string stem, double[] numbers, LabelledSeries[] siblings)
    {
        var longest = numbers.Max();
        if (siblings.Length > 0 && longest <= 50 && siblings.All(series => series.Meaning.Place!.Unit is [not ('y' or 'Y'), ..]))
        {
            return MaturityUnits.Years;
        }

        var counts = numbers.Min() <= 1 && longest == numbers.Min() + numbers.Length - 1;
        if (counts && !YieldStem().IsMatch(stem))
        {
            return null;
        }

        var guess = UnitGuess.OfMaturities("", numbers);
        var likeMonths = numbers.All(number => number < 3 || number % 3 == 0) || counts;
        return guess == MaturityUnits.Months && !(likeMonths && longest <= 600) ? null : guess;
    }

    /// <summary>A D or M at the end of a code may stand for daily or monthly. It is a unit only after numbers that suit it.</summary>
    private static string? LetterDoubt(NumberInLabel[] places)
    {
        var numbers = Array.ConvertAll(places, place => place.Number);
        bool AllEndIn(string letter) =>
            places.Length > 0 && places.All(place => place.Unit.Equals(letter, StringComparison.OrdinalIgnoreCase));
        static bool LikeDays(double days) => days is 1 or 15 or 31 or 45 or 92 or 183 || days % 7 == 0 || days % 30 == 0 || days % 365 == 0;
        if (AllEndIn("D") && !numbers.All(LikeDays))
        {
            return UnitDoubt($"{places[0].Before}*D{places[0].After}", numbers, "days", "years", "hundredths");
        }

        return AllEndIn("M") && numbers.Contains(10) && !numbers.Any(number => number is 6 or 9 or 12)
            ? UnitDoubt($"{places[0].Before}*M{places[0].After}", numbers, "months", "years")
            : null;
    }

    private static string UnitDoubt(string stem, double[] numbers, params string[] units) =>
        $"the series {Sheet.Quote(stem)} differ in the numbers {string.Join(", ", numbers.Take(8))}{(numbers.Length > 8 ? ", …" : "")}, "
        + $"whose unit is not clear. Say which with {string.Join(" or ", units.Select(unit => Remedy.MaturityOf(stem, unit)))}"
        + $"{(units.Contains("hundredths") ? " (of a year)" : "")}. If they are no maturities, give each series its own, "
        + "as in --maturity-of LABEL=10Y.";

    /// <summary>The names that programs give to columns that have none.</summary>
    [GeneratedRegex(@"^(v|var|variable|col|column|field|series|unnamed:?|factor|pc|\.\.\.)[ _.]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Counter();

    [GeneratedRegex(@"y[ _]?\*|yield|yld|zero|spot| (index|govt|curncy)$", RegexOptions.IgnoreCase)]
    private static partial Regex YieldStem();
}
