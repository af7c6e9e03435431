using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>Why a forecast from the last month should not be believed, or is missing, and what to do about it.</summary>
internal sealed class ForecastWarnings
{
    /// <summary>A root nearer to one than this adds under 3% to a deviation in two years.</summary>
    private const double ExplosiveRoot = 1.001;

    /// <summary>A move in one month is suspect beyond this many typical ones, if it is also over a quarter of a point.</summary>
    private const double LargestJump = 3;

    private const double SmallestSuspectJump = 0.25;

    /// <summary>In standard deviations of a macro factor.</summary>
    private const double MacroOutlier = 4;

    private readonly Study _study;
    private readonly StudyWindows _windows;
    private readonly double[] _maturities;
    private readonly LatestForecast[] _forecasts;
    private readonly double[] _typicalChanges;
    private readonly (double Low, double High) _range;

    /// <param name="forecasts">With the members of any combination among them.</param>
    public ForecastWarnings(Study study, StudyWindows windows, double[] maturities, LatestForecast[] forecasts)
    {
        (_study, _windows, _maturities, _forecasts) = (study, windows, maturities, forecasts);
        _typicalChanges = [.. Yields.Maturities.Select((_, i) => RecentVolatility.Of(Yields.Column(i)).Blend(Yields.Months - 1))];
        var quotes = Array.FindAll(Yields.Values.ToArray(), double.IsFinite);
        _range = (quotes.Min(), quotes.Max());
    }

    private YieldPanel Yields => _windows.Yields;

    /// <summary>NaN at a maturity without a quote in the last month.</summary>
    public double Today(double maturity) =>
        Array.IndexOf(Yields.Maturities, maturity) is >= 0 and var i ? Yields.At(Yields.Last, i) : double.NaN;

    /// <summary>The warning for one forecast, or null. Its words are the same at every horizon and maturity that has the same trouble.</summary>
    public string? Of(ForecastSeries series, int maturity)
    {
        var forecast = _forecasts.First(candidate => candidate.Name == series.Model);
        var step = Array.FindIndex(forecast.Series, own => own.Horizon == series.Horizon);
        if (series.Curves[0]?.Yields[maturity] is not { } yield || double.IsNaN(yield))
        {
            return null;
        }

        if (Array.Find(_study.Combinations, combination => combination.Name == series.Model) is { Members: var members })
        {
            var suspect = _forecasts
                .Where(member => members.Contains(member.Name) && Of(member.Series[step], maturity) is not null)
                .ToArray();
            return suspect.Length == 0
                ? null
                : $"it averages {string.Join(", ", suspect.Select(member => member.Name))}, which has a warning. Take that out of its members.";
        }

        var (spec, fit) = (SpecOf(series.Model)!, forecast.Fits[step]);
        var root = spec.FitsEachHorizon() ? 0 : LargestRoot(spec, fit, _maturities[maturity]);
        string?[] findings =
        [
            root > ExplosiveRoot ? "its estimated dynamics are explosive" : null,
            IsFarOutside(yield, series.Horizon, maturity)
                ? $"it lies far outside the sample's yields, {_range.Low:F2} to {_range.High:F2}"
                : null,
            Jumps(forecast.NextMonth, maturity) ? "in one month it moves much further from today's yield than that has lately moved" : null,
        ];
        var found = string.Join(", and ", findings.OfType<string>());
        return found.Length == 0 ? null : $"{found}. {Remedy(spec, fit, root > ExplosiveRoot, maturity)}";
    }

    /// <summary>For some of the models, a sentence for each kind of warning, missing forecast and troubled fit.</summary>
    public IEnumerable<string> Sentences(IEnumerable<LatestForecast> shown) =>
        shown.SelectMany(forecast => Warned(forecast).Concat(Missing(forecast)));

    private static double RootOf(FactorOutlook? outlook) =>
        outlook is null || !outlook.Transition.All(double.IsFinite)
            ? 0
            : PlainFilter.Square(outlook.Transition, outlook.Mean.Length).Evd().EigenValues.Max(root => root.Magnitude);

    private static string List(IEnumerable<double> maturities) =>
        maturities.Distinct().Order().ToArray() is { Length: > 4 } many
            ? $"{many.Length} maturities from {Listing.Heading(many[0])} to {Listing.Heading(many[^1])}"
            : string.Join(", ", maturities.Distinct().Order().Select(maturity => Listing.Heading(maturity)));

    private IEnumerable<string> Warned(LatestForecast forecast) =>
        from series in forecast.Series
        from maturity in _maturities.Index()
        group (series.Horizon, Maturity: maturity.Item) by Of(series, maturity.Index) into same
        where same.Key is not null
        select $"Warning for {forecast.Name} at {List(same.Select(cell => cell.Maturity))}, from {Words.Months(same.Min(cell => cell.Horizon))} ahead: {same.Key}";

    private IEnumerable<string> Missing(LatestForecast forecast)
    {
        if (Array.Find(forecast.Fits, fit => fit.Status != FitStatus.Converged) is { } troubled)
        {
            yield return $"The fit of {forecast.Name} {(troubled.Status == FitStatus.Failed ? "failed" : "did not converge")}: {troubled.Reason}.";
        }
        else if (forecast.Series.Any(series => series.Curves[0] is null))
        {
            yield return $"{forecast.Name} has no forecast, since the fit of one of its members failed.";
        }

        var empty = _maturities.Where(
            (_, i) => forecast.Series.Any(series => series.Curves[0] is { } curve && double.IsNaN(curve.Yields[i]))
        );
        foreach (var same in empty.GroupBy(maturity => WhyMissing(SpecOf(forecast.Name), maturity)))
        {
            yield return $"{forecast.Name} has no forecast at {List(same)}: {same.Key}.";
        }
    }

    private string WhyMissing(ModelSpec? spec, double maturity) =>
        spec switch
        {
            null => "one of its members has none there",
            { File: { } file } => $"{file} lacks some or all of these horizons from the origin {Yields.Last}",
            _ when !spec.FittedOf(Yields.Maturities).Contains(maturity) =>
                "it has no curve, and forecasts only the maturities that it is fitted to",
            _ when double.IsNaN(Today(maturity)) =>
                $"the yield of {Yields.Last} is missing there. Fill it in, or end the sample earlier with --to",
            _ => "that yield has too short a history",
        };

    private ModelSpec? SpecOf(string name) => Array.Find(_study.Models, model => model.Name == name)?.Spec;

    /// <summary>A model without a curve has an outlook for each maturity.</summary>
    private double LargestRoot(ModelSpec spec, ModelFit fit, double maturity) =>
        RootOf(fit.Outlooks.ElementAtOrDefault(fit.Outlooks.Length == 1 ? 0 : Array.IndexOf(spec.FittedOf(Yields.Maturities), maturity)));

    private double Between(ReadOnlySpan<double> byMaturity, int maturity) =>
        AcrossMaturities.Interpolate(Yields.Maturities, byMaturity, _maturities[maturity]);

    /// <summary>By a fortieth of the sample's range, and by more than a random walk at today's volatility is likely to stray.</summary>
    private bool IsFarOutside(double yield, int horizon, int maturity)
    {
        var margin = 0.025 * (_range.High - _range.Low) + 2 * Math.Sqrt(horizon) * Between(_typicalChanges, maturity);
        return yield < _range.Low - margin || yield > _range.High + margin;
    }

    private bool Jumps(CurveForecast? curve, int maturity) =>
        Math.Abs((curve?.Yields[maturity] ?? double.NaN) - Today(_maturities[maturity]))
        > Math.Max(SmallestSuspectJump, LargestJump * Between(_typicalChanges, maturity));

    private string Remedy(ModelSpec spec, ModelFit fit, bool explosive, int maturity)
    {
        if (spec.File is not null)
        {
            return $"Check that {spec.File} is in percent, and that its origins are the months in which the forecasts were made.";
        }

        // The factors have variance one. A wild month also distorts their own dynamics for as long as it is in the window.
        var factors = _windows.For(spec, Yields.Last).MacroFactors;
        var (ago, size) = factors
            .SelectMany(path => path.Reverse().Take(12).Select(Math.Abs).Index())
            .DefaultIfEmpty()
            .MaxBy(month => month.Item);
        if (size > MacroOutlier)
        {
            var outliers = _study.Macro.ReplaceOutliers ? "" : "Set replace_outliers = true under [macro], or ";
            return $"A macro factor lay {size:F0} standard deviations from its mean in {Yields.Last - ago}. "
                + $"{outliers}{(outliers.Length == 0 ? "Use" : "use")} a model without macro_factors.";
        }

        if (explosive)
        {
            return "They carry the window's last trend on for ever. Use a longer window, dynamics = \"random-walk\", or family = \"adaptive\".";
        }

        var fitted = new Forecaster(spec, Yields.Maturities, _maturities) { WithDeviations = false }.Forecast(fit, horizon: 0);
        return Jumps(fitted, maturity) && (spec with { Anchored = true }).Conflict() is null
            ? "Its curve misses today's yield. Set anchor = true."
            : "Its estimates do not suit today's curve. Use a shorter window, or family = \"adaptive\".";
    }
}
