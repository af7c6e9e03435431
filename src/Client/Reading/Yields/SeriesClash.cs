using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Yields;

/// <summary>Two series that give one maturity different values, and the patterns that keep either's curve.</summary>
internal static class SeriesClash
{
    /// <param name="chosen">The series that were taken for the curve.</param>
    /// <param name="others">The table's other series that have a maturity.</param>
    public static RefusedException Refusal(
        Sheet sheet,
        (LabelledSeries Series, Quote Quote) first,
        (LabelledSeries Series, Quote Quote) second,
        LabelledSeries[] chosen,
        LabelledSeries[] others
    )
    {
        string Keeping(LabelledSeries one, LabelledSeries other)
        {
            // A lone series that clashes with a whole curve is no part of that curve.
            var own = Best(one, chosen, [other, .. others]);
            var isOutsider = own.Kept == 1 && Best(other, chosen, [one, .. others]).Kept > 1;
            return Remedy.Option("--columns", isOutsider ? [own.Pattern!] : Patterns(one, chosen, [other, .. others]));
        }

        string Name(LabelledSeries series) =>
            Sheet.Quote(series.Name) + (first.Series.Name == second.Series.Name ? $" (column {series.Column + 1})" : "");
        return sheet.Fault(
            second.Quote.Date.Row.Line,
            $"{Name(first.Series)} and {Name(second.Series)} are both at {Words.Months(first.Series.Meaning.Maturity!.Value)}, "
                + $"and give two values for {second.Quote.Date}: {first.Quote.Value} and {second.Quote.Value}. "
                + $"Choose one curve with {Keeping(first.Series, second.Series)} or {Keeping(second.Series, first.Series)}."
        );
    }

    /// <summary>
    /// The pattern that keeps a series with the most of its siblings, no maturity twice and none of the unwanted.
    /// Where labels cannot do that, the columns' numbers.
    /// </summary>
    public static string[] Patterns(LabelledSeries series, LabelledSeries[] chosen, LabelledSeries[] unwanted)
    {
        var best = Best(series, chosen, unwanted);
        var onePerMaturity = chosen.Except(unwanted).Prepend(series).DistinctBy(other => other.Meaning.Maturity).ToArray();
        if (best.Pattern is not null && (best.Kept > 1 || onePerMaturity.Length == 1))
        {
            return [best.Pattern];
        }

        var namesDiffer = chosen.DistinctBy(other => other.OwnName).Count() == chosen.Length;
        return
        [
            .. onePerMaturity.OrderBy(other => other.Column).Select(other => namesDiffer ? Remedy.Pattern(other.OwnName) : other.Position),
        ];
    }

    private static (string? Pattern, int Kept) Best(LabelledSeries series, LabelledSeries[] chosen, LabelledSeries[] unwanted) =>
        Candidates(series)
            .Select(Remedy.Pattern)
            .Distinct()
            .Where(pattern => series.Matches(pattern) && !unwanted.Any(other => other.Matches(pattern)))
            .Select(pattern => (Pattern: pattern, Kept: Array.FindAll(chosen, other => other.Matches(pattern))))
            .Where(choice => choice.Kept.DistinctBy(kept => kept.Meaning.Maturity).Count() == choice.Kept.Length)
            .Select(choice => (choice.Pattern, choice.Kept.Length))
            .OrderByDescending(choice => choice.Length)
            .FirstOrDefault();

    private static IEnumerable<string> Candidates(LabelledSeries series)
    {
        foreach (var text in series.Texts)
        {
            var places = NumberInLabel.All(text).Take(4).Prepend(MaturityLabel.Parse(text).Place).OfType<NumberInLabel>();
            foreach (var pattern in places.SelectMany(place => new[] { $"{place.Before}*", place.Stem, $"*{place.After}" }).Append(text))
            {
                yield return pattern;
            }
        }
    }
}
