using Grid.Numerics.Estimation;
using Grid.Numerics.Families;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

[Flags]
internal enum Symptoms
{
    None = 0,
    Explosive = 1,
    FarOutsideSample = 2,
    FarFromToday = 4,
}

internal enum Cause
{
    /// <summary>Nothing more particular than the estimates.</summary>
    Estimates,

    SuppliedFile,
    MacroOutlier,
    ExplosiveDynamics,
    CurveMissesToday,
}

/// <summary>What is wrong with a model's forecast, and the likeliest cause.</summary>
/// <param name="Outlier">For <see cref="Cause.MacroOutlier"/>, its month and its size in standard deviations.</param>
internal sealed record Suspicion(Symptoms Symptoms, Cause Cause, (Month Month, double Size) Outlier = default);

/// <summary>Judges models' forecasts from the last month against the sample, and asks their families about their fits.</summary>
internal sealed class ForecastDiagnosis
{
    /// <summary>A root nearer to one than this adds under 3% to a deviation in two years.</summary>
    public const double ExplosiveRoot = 1.001;

    /// <summary>A move in one month is suspect beyond this many typical ones, if it is also over a quarter of a point.</summary>
    private const double LargestJump = 3;

    private const double SmallestSuspectJump = 0.25;

    /// <summary>In standard deviations of a macro factor.</summary>
    private const double MacroOutlier = 4;

    private readonly StudyWindows _windows;
    private readonly double[] _maturities;
    private readonly double[] _typicalChanges;

    /// <param name="maturities">Those of the forecasts.</param>
    public ForecastDiagnosis(StudyWindows windows, double[] maturities)
    {
        _windows = windows;
        _maturities = maturities;
        _typicalChanges = [.. Yields.Maturities.Select((_, i) => RecentVolatility.Of(Yields.Column(i)).Blend(Yields.Months - 1))];
        var quotes = Array.FindAll(Yields.Values.ToArray(), double.IsFinite);
        Range = (quotes.Min(), quotes.Max());
    }

    /// <summary>Of all the sample's yields.</summary>
    public (double Low, double High) Range { get; }

    private YieldPanel Yields => _windows.Yields;

    /// <summary>NaN at a maturity without a quote in the last month.</summary>
    public double Today(double maturity) =>
        Array.IndexOf(Yields.Maturities, maturity) is >= 0 and var i ? Yields.At(Yields.Last, i) : double.NaN;

    /// <summary>Null for a forecast that is sound or missing.</summary>
    /// <param name="step">The position of its horizon.</param>
    /// <param name="maturity">The position of its maturity.</param>
    public Suspicion? Of(ModelSpec spec, LatestForecast forecast, int step, int maturity)
    {
        var (series, fit) = (forecast.Series[step], forecast.Fits[step]);
        if (series.Curves[0]?.Yields[maturity] is not { } yield || double.IsNaN(yield))
        {
            return null;
        }

        var symptoms =
            (ModelFamilies.Of(spec).LargestRoot(spec, fit, _maturities[maturity]) > ExplosiveRoot ? Symptoms.Explosive : 0)
            | (IsFarOutside(yield, series.Horizon, maturity) ? Symptoms.FarOutsideSample : 0)
            | (Jumps(forecast.NextMonth, maturity) ? Symptoms.FarFromToday : 0);
        return symptoms == Symptoms.None ? null : Explain(symptoms, spec, fit, maturity);
    }

    public Absence WhyMissing(ModelSpec spec, double maturity) =>
        ModelFamilies.Of(spec).WhyMissing(spec.FittedOf(Yields.Maturities).Contains(maturity), !double.IsNaN(Today(maturity)));

    private Suspicion Explain(Symptoms symptoms, ModelSpec spec, ModelFit fit, int maturity)
    {
        if (ModelFamilies.Of(spec).IsSupplied)
        {
            return new(symptoms, Cause.SuppliedFile);
        }

        // The factors have variance one. A wild month also distorts their own dynamics for as long as it is in the window.
        var (ago, size) = _windows
            .For(spec, Yields.Last)
            .MacroFactors.SelectMany(path => path.Reverse().Take(12).Select(Math.Abs).Index())
            .DefaultIfEmpty()
            .MaxBy(month => month.Item);
        if (size > MacroOutlier)
        {
            return new(symptoms, Cause.MacroOutlier, (Yields.Last - ago, size));
        }

        if (symptoms.HasFlag(Symptoms.Explosive))
        {
            return new(symptoms, Cause.ExplosiveDynamics);
        }

        var fitted = new Forecaster(spec, Yields.Maturities, _maturities) { WithDeviations = false }.Forecast(fit, horizon: 0);
        var anchorHelps = Jumps(fitted, maturity) && (spec with { Anchored = true }).Conflict() is null;
        return new(symptoms, anchorHelps ? Cause.CurveMissesToday : Cause.Estimates);
    }

    private double TypicalChange(int maturity) => AcrossMaturities.Interpolate(Yields.Maturities, _typicalChanges, _maturities[maturity]);

    /// <summary>By a fortieth of the sample's range, and by more than a random walk at today's volatility is likely to stray.</summary>
    private bool IsFarOutside(double yield, int horizon, int maturity)
    {
        var margin = 0.025 * (Range.High - Range.Low) + 2 * Math.Sqrt(horizon) * TypicalChange(maturity);
        return yield < Range.Low - margin || yield > Range.High + margin;
    }

    private bool Jumps(CurveForecast? curve, int maturity) =>
        Math.Abs((curve?.Yields[maturity] ?? double.NaN) - Today(_maturities[maturity]))
        > Math.Max(SmallestSuspectJump, LargestJump * TypicalChange(maturity));
}
