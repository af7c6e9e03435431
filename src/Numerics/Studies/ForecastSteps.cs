using Grid.Numerics.Combinations;
using Grid.Numerics.Estimation;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

/// <summary>
/// The one way from a study's fits to its forecasts: project each fit, combine the series, and give them bands and floors.
/// A run stores the first two steps and takes the third when asked. <see cref="StudyFitter"/> takes all three in memory.
/// </summary>
/// <param name="yields">The study's sample.</param>
internal sealed class ForecastSteps(Study study, YieldPanel yields)
{
    /// <summary>The yields at the maturities that are forecast.</summary>
    public YieldPanel Actual { get; } = yields.Keep(study.Evaluated);

    /// <summary>False spares the work of bands that nobody reads.</summary>
    public bool WithBands { get; init; } = true;

    private Month[] FirstQuotes => field ??= Actual.FirstQuotes();

    private FollowingFloor Following => field ??= new(yields);

    /// <summary>A maturity has no forecast from before its first quote: nobody would have known to ask for one.</summary>
    public CurveForecast? Project(ModelSpec spec, ModelFit fit, Month origin, int horizon) =>
        ProjectAt(Actual.Maturities, spec, fit, horizon)?.Without(i => FirstQuotes[i] > origin);

    /// <summary>At any ascending maturities. Null for a failed fit.</summary>
    public CurveForecast? ProjectAt(double[] maturities, ModelSpec spec, ModelFit fit, int horizon) =>
        new Forecaster(spec, yields.Maturities, maturities) { WithDeviations = WithBands }.Forecast(fit, horizon);

    /// <param name="members">As projected, in the order of the spec's.</param>
    public Combined Combine(CombinationSpec spec, IReadOnlyList<ForecastSeries> members) =>
        Combiner.Combine(spec, members, Actual, study.Seed);

    /// <summary>With the bands and the floor that the study asks for.</summary>
    /// <param name="series">As projected or combined, before any cut to a period.</param>
    public ForecastSeries Finish(ForecastSeries series) => Finish(series, study.BandsOf(series.Model).Kind, floorOf: series.Model);

    /// <param name="deviations">Those of adaptive bands. Null keeps the curve's own.</param>
    public CurveForecast? Finish(string name, Month origin, CurveForecast? curve, double[]? deviations) =>
        Finish(curve, study.BandsOf(name).Kind, FloorOf(name, origin), deviations);

    /// <summary>Null if the model or combination has none.</summary>
    public double? FloorOf(string name, Month origin) => FloorsOf(name)(origin);

    /// <summary>The yardstick of probabilities: the random walk from the study's first origin on, with adaptive bands.</summary>
    /// <param name="floorOf">The forecast whose floor it takes.</param>
    public ForecastSeries RandomWalk(int horizon, bool averages, string floorOf) =>
        Finish(
            NoChange.Of(Actual, horizon, averages).Within(new(study.FirstOrigin + horizon, Actual.Last + horizon)),
            Bands.Adaptive,
            floorOf
        );

    private static CurveForecast? Finish(CurveForecast? curve, Bands kind, double? floor, double[]? deviations) =>
        curve is null || (kind == Bands.Normal && floor is null)
            ? curve
            : curve.AtLeast(floor) with { Law = new(FatTails: kind == Bands.Adaptive, floor), Deviations = deviations ?? curve.Deviations };

    private ForecastSeries Finish(ForecastSeries series, Bands kind, string floorOf)
    {
        var deviations = kind == Bands.Adaptive && WithBands ? AdaptiveBands.Deviations(series, Actual) : null;
        var floorAt = FloorsOf(floorOf);
        CurveForecast? Finished(CurveForecast? curve, int k) => Finish(curve, kind, floorAt(series.FirstOrigin + k), deviations?[k]);
        return series with { Curves = [.. series.Curves.Select(Finished)] };
    }

    private Func<Month, double?> FloorsOf(string name) =>
        study.BandsOf(name) is { FloorFollowsData: false } bands ? _ => bands.Floor : origin => Following.At(origin);
}
