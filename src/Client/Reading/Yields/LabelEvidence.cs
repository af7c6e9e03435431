using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;

namespace Grid.Client.Reading.Yields;

/// <summary>
/// Weighs all that a series' own labels say of it. The strongest evidence wins, and a tie between two readings is a doubt.
/// </summary>
internal static class LabelEvidence
{
    public static LabelledSeries Weigh(LabelledSeries series, MaturityRule[] rules)
    {
        var given = rules
            .OrderBy(rule => rule.IsUnit)
            .SelectMany(rule => series.Texts.Append(series.Position).Select(rule.MonthsOf))
            .OfType<double>()
            .ToArray();
        if (given.Length > 0)
        {
            return series with { Meaning = new(SeriesKind.Nominal, given[0], Evidence.Given) };
        }

        var readings = series
            .Labels.Where(label => label.Role != LabelRole.Selects)
            .Select(label => (Label: label, Meaning: MaturityLabel.Parse(label.Text)))
            .ToArray();
        var kind = readings
            .Select(reading => reading.Meaning.Kind)
            .Where(named => named != SeriesKind.Nominal)
            .DefaultIfEmpty(SeriesKind.Nominal)
            .Max();
        var naming = Array.FindAll(readings, reading => reading.Label.Role == LabelRole.Names);
        var ranked = naming
            .Where(reading => reading.Meaning.Maturity is not null)
            .OrderByDescending(reading => Weight(reading.Label, reading.Meaning))
            .ToArray();

        // A range outweighs the number in a code, and yields only to a maturity in plain words.
        var isRange = naming.Any(reading => reading.Meaning.IsRange) && !ranked.Any(reading => reading.Meaning.Evidence == Evidence.Words);
        if (isRange || ranked.Length == 0)
        {
            return series with { Meaning = new(kind) { IsRange = isRange } };
        }

        var (source, best) = ranked[0];
        var rivals = ranked.Where(other => other.Meaning.Evidence == best.Evidence && !best.IsBare && !Agree(other.Meaning, best));
        return series with
        {
            Meaning = best with { Kind = kind },
            Source = source,
            Doubt = rivals
                .Select(rival => TwoReadings(series.OwnName, (source.Text, best), (rival.Label.Text, rival.Meaning)))
                .FirstOrDefault(),
        };
    }

    /// <summary>A note on a code that says otherwise than the words that were followed, if the series has one.</summary>
    public static string? Overruled(LabelledSeries series) =>
        series
            .Labels.Where(label => label.Role == LabelRole.Names && series.Meaning.Evidence == Evidence.Words)
            .Select(label => (label.Text, Meaning: MaturityLabel.Parse(label.Text)))
            .Where(code => code.Meaning.Evidence is Evidence.Code or Evidence.KnownCode && !Agree(code.Meaning, series.Meaning))
            .Select(code =>
                "words are followed where a code says otherwise: "
                    + $"{Sheet.Quote(code.Text)} is {Words.Months(series.Meaning.Maturity!.Value)} "
                + $"after {Sheet.Quote(series.Source!.Text)}, not {Words.Months(code.Meaning.Maturity!.Value)} (--maturity-of)"
            )
            .FirstOrDefault();

    public static bool Agree(MaturityLabel first, MaturityLabel second) =>
        MaturityLabel.Agree(first.Maturity!.Value, second.Maturity!.Value);

    public static string TwoReadings(string name, (string Text, MaturityLabel Meaning) first, (string Text, MaturityLabel Meaning) second)
    {
        var (one, other) = (first.Meaning.Maturity!.Value, second.Meaning.Maturity!.Value);
        return $"{Sheet.Quote(name)} has two maturities: {Words.Months(one)} after {Sheet.Quote(first.Text)}, "
            + $"and {Words.Months(other)} after {Sheet.Quote(second.Text)}. "
            + $"Say which with {Remedy.MaturityOf(name, Remedy.Maturity(one))} or {Remedy.MaturityOf(name, Remedy.Maturity(other))}.";
    }

    /// <summary>A number in a row headed "years" says more than any code.</summary>
    private static double Weight(Label label, MaturityLabel meaning) =>
        meaning.IsBare && UnitGuess.InCaption(label.Caption) is not null ? (int)Evidence.Words - 0.5 : (int)meaning.Evidence;
}
