using Grid.Client.Output;
using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Studies;

namespace Grid.Client.Report;

/// <summary>Findings on whether a run's forecasts are worth acting on, whatever its benchmark.</summary>
internal static class TrustFindings
{
    private const int MostNames = 6;

    public static IEnumerable<Paragraph> Of(RunDefinition definition, ForecastSeries[] all, AccuracyTable[] tables) =>
        AgainstNoChange(definition, all).Concat(OnBands(definition.Study, tables));

    /// <summary>The horizons at which no ranked forecast has a lower trace RMSPE than today's curve had.</summary>
    private static IEnumerable<Paragraph> AgainstNoChange(RunDefinition definition, IEnumerable<ForecastSeries> all)
    {
        var actual = definition.Actual();
        var unbeaten = all.GroupBy(series => series.Horizon)
            .Where(horizon => !NoChange.IsBeaten([.. horizon.Select(definition.Study.Counted)], actual, definition.HoldsAverages()))
            .Select(horizon => horizon.Key)
            .ToArray();
        if (unbeaten.Length > 0)
        {
            var ahead = Words.Ahead(unbeaten);
            yield return new(
                definition.HoldsAverages()
                    ? $"{ahead}, nothing beats {Caveats.FairBenchmark} over the whole curve."
                    : $"{ahead}, nothing beats the random walk over the whole curve: today's yields were the best forecast.",
                true
            );
        }
    }

    private static IEnumerable<Paragraph> OnBands(Study study, AccuracyTable[] tables)
    {
        var poor = tables.SelectMany(table => table.Cells).Where(cell => cell.Maturity is null && Calibration.IsPoor(cell)).ToArray();
        var names = poor.Select(cell => cell.Model).Distinct().ToArray();
        var subject = names.Length <= MostNames ? string.Join(", ", names) : $"{names.Length} of the {study.Names().Count()} forecasts";
        if (Calibration.Sentence(subject, poor) is { } sentence)
        {
            var normal = names.Any(name => study.BandsOf(name).Kind == Bands.Normal && !study.IsUnchecked(name));
            yield return new(sentence + (normal ? " With bands = \"adaptive\" they follow recent volatility and past errors." : ""), true);
        }
    }
}
