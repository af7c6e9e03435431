using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>Forecasts from the last month of the data.</summary>
/// <param name="forecasts">The recommended one first.</param>
internal sealed class OutlookViews(RunDefinition definition, double[] maturities, LatestForecast[] forecasts, ForecastWarnings warnings)
{
    /// <summary>What people are shown unless they ask for others.</summary>
    public static readonly int[] UsualHorizons = [1, 3, 6, 12, 24];

    /// <summary>The percentages of the bands that were asked for besides 50 and 90.</summary>
    public double[] Levels { get; init; } = [];

    public int[] ShownHorizons { get; init; } = UsualHorizons;

    public double[] ShownMaturities { get; init; } = AccuracyViews.Headline(maturities, 4);

    private double[] ShownLevels => Levels.Length > 0 ? Levels : [90];

    private IEnumerable<string> Headings => ShownMaturities.Select(maturity => Listing.Heading(maturity));

    public Listing Long()
    {
        var views = new ResultViews(definition, new(definition.Yields.Last, maturities, default))
        {
            Levels = Levels,
            Warning = warnings.Of,
        };
        var listing = views.Forecasts([.. forecasts.SelectMany(forecast => forecast.Series)]);
        return listing with { Notes = [.. warnings.Sentences(forecasts), .. Beyond(), .. listing.Notes] };
    }

    /// <param name="briefly">Whether the forecasts after the first share one table, without bands.</param>
    public IEnumerable<Listing> Readable(bool briefly)
    {
        List<Listing> listings = [Full(forecasts[0], withToday: true), .. Record(forecasts[0])];
        if (forecasts.Length > 1)
        {
            listings.AddRange(briefly ? [Brief(forecasts[1..])] : forecasts[1..].Select(forecast => Full(forecast, withToday: false)));
        }

        string[] closing =
        [
            .. Beyond(),
            .. BandNotes(briefly ? forecasts[..1] : forecasts),
            "--format csv gives every horizon and maturity with 50% and 90% bands, and --output draws them.",
            .. new Caveats(definition).Sentences(forecasts.Select(forecast => forecast.Name)),
        ];
        listings[^1] = listings[^1] with { Notes = [.. listings[^1].Notes, .. closing] };
        return listings;
    }

    private Listing Full(LatestForecast forecast, bool withToday)
    {
        var last = definition.Yields.Last;
        object?[] today = [last, "today", .. ShownMaturities.Select(maturity => new Rounded(warnings.Today(maturity), 2).ToString())];
        var steps = Shown(forecast).Select(step => (object?[])[last + step.Horizon, $"{step.Horizon}", .. Cells(step, ShownLevels)]);
        var subject = withToday ? $"Today's curve, and the forecast of {forecast.Name}" : forecast.Name;
        return new(["month", "ahead", .. Headings], withToday ? steps.Prepend(today) : steps)
        {
            Title =
                $"{subject} from {last}: yields in percent, with {string.Join(" and ", ShownLevels.Select(level => $"{level}%"))} bands",
            Notes = [.. warnings.Sentences([forecast])],
            Splits = true,
        };
    }

    private Listing Brief(LatestForecast[] others)
    {
        var horizons = ShownHorizons == UsualHorizons ? [1, 12] : ShownHorizons;
        var rows =
            from horizon in horizons
            from forecast in others
            from step in Shown(forecast)
            where step.Horizon == horizon
            select (object?[])[step.Model, step.Horizon, .. Cells(step, [])];
        return new(["model", "ahead", .. Headings], rows)
        {
            Title = "The other models; --models shows any in full",
            Notes = [.. warnings.Sentences(others)],
            Splits = true,
        };
    }

    private static IEnumerable<Listing> Record(LatestForecast forecast)
    {
        var cells = Array.FindAll(forecast.Record, cell => cell.Count > 0);
        if (cells.Length == 0)
        {
            yield break;
        }

        var rows = cells.Select(cell =>
            (object?[])
                [
                    cell.Horizon,
                    cell.Count,
                    new Rounded(cell.Ratio, 3),
                    new Rounded(cell.Bands.Coverage50, 2),
                    new Rounded(cell.Bands.Coverage90, 2),
                ]
        );
        var lost = cells.Where(cell => cell.Ratio > 1 + 1e-9).Select(cell => cell.Horizon).ToArray();
        string?[] notes =
        [
            lost.Length == 0 ? null : $"At {string.Join(", ", lost)} months ahead, today's curve has been the better forecast.",
            Calibration.Sentence(forecast.Name, cells),
        ];
        yield return new(["ahead", "forecasts", "RMSPE over random walk's", "in 50% band", "in 90% band"], rows)
        {
            Title = $"The record of {forecast.Name} over the whole curve, {cells[0].Targets!.Value.From} to {cells[0].Targets!.Value.To}",
            Notes = [.. notes.OfType<string>()],
        };
    }

    private IEnumerable<ForecastSeries> Shown(LatestForecast forecast) =>
        forecast.Series.Where(step => step.Curves[0] is not null && ShownHorizons.Contains(step.Horizon));

    private IEnumerable<string> Cells(ForecastSeries step, double[] levels) =>
        ShownMaturities.Select(maturity => Cell(step, Array.IndexOf(maturities, maturity), levels));

    private string Cell(ForecastSeries step, int maturity, double[] levels)
    {
        var (yield, law) = (step.Curves[0]!.Yields[maturity], new YieldLaw(step.Curves[0]!, maturity));
        if (double.IsNaN(yield))
        {
            return "";
        }

        var bands = (law.Exists ? levels : [])
            .Select(law.Band)
            .Select(band => $" [{new Rounded(band.Lower, 2)}, {new Rounded(band.Upper, 2)}]");
        return new Rounded(yield, 2, warnings.Of(step, maturity) is null ? "" : "!") + string.Concat(bands);
    }

    private IEnumerable<string> Beyond()
    {
        var known = definition.Yields.Maturities;
        if (maturities[0] < known[0] || maturities[^1] > known[^1])
        {
            yield return $"The data reach from {Listing.Heading(known[0])} to {Listing.Heading(known[^1])}. Forecasts beyond them are extrapolations.";
        }
    }

    private IEnumerable<string> BandNotes(LatestForecast[] banded) =>
        banded
            .Where(forecast => forecast.Series.All(step => step.Curves[0]?.Given is null))
            .Select(forecast => definition.Study.BandsOf(forecast.Name).Kind)
            .Distinct()
            .Select(kind =>
                kind == Bands.Adaptive
                    ? "Adaptive bands follow recent volatility and the forecast's own past errors."
                    : "Normal bands take the estimates as true. With bands = \"adaptive\" they follow recent volatility."
            );
}
