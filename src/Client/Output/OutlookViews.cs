using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;

namespace Grid.Client.Output;

/// <summary>Forecasts from the last month of the data.</summary>
internal sealed class OutlookViews(RunDefinition definition, double[] maturities, ForecastSeries[] series)
{
    private static readonly int[] ShownHorizons = [1, 3, 6, 12, 24];

    public Listing Long() => new ResultViews(definition, new(definition.Yields.Last, maturities, default)).Forecasts(series);

    /// <summary>A table per model, at a few horizons and maturities unless the user chose them.</summary>
    public IEnumerable<Listing> Readable(bool allHorizons, bool allMaturities)
    {
        var shown = allMaturities ? maturities : AccuracyViews.Headline(maturities, 4);
        var models = series
            .Where(model => model.Curves[0] is not null && (allHorizons || ShownHorizons.Contains(model.Horizon)))
            .GroupBy(model => model.Model)
            .ToArray();
        return models.Select(model => new Listing(
            ["month", "ahead", .. shown.Select(maturity => Listing.Heading(maturity))],
            model.Select(step =>
                (object?[])
                    [
                        step.FirstOrigin + step.Horizon,
                        step.Horizon,
                        .. shown.Select(maturity => Cell(step.Curves[0]!, Array.IndexOf(maturities, maturity))),
                    ]
            )
        )
        {
            Title = $"{model.Key} from {definition.Yields.Last}: yields in percent, with 90% bands",
            Notes =
                model != models[^1]
                    ? []
                    :
                    [
                        "The bands are normal and take the estimates as true. --format csv gives every horizon and maturity, with the 50% bands too.",
                        .. new Caveats(definition).Sentences(models.Select(other => other.Key)),
                    ],
            Splits = true,
        });
    }

    private static string Cell(CurveForecast curve, int maturity)
    {
        var (yield, reach) = (curve.Yields[maturity], BandScore.Reach90 * curve.Deviations![maturity]);
        return double.IsNaN(yield) ? "" : $"{new Rounded(yield, 2)} [{new Rounded(yield - reach, 2)}, {new Rounded(yield + reach, 2)}]";
    }
}
