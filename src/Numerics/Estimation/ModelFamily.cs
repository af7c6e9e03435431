using Grid.Numerics.Curves;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;

namespace Grid.Numerics.Estimation;

/// <summary>All that the rest of the product knows of a family of models.</summary>
internal abstract class ModelFamily
{
    /// <summary>The value of the study key <c>family</c> that chooses it. Null for a family that other keys choose.</summary>
    public virtual string? Name => null;

    /// <summary>Those that it takes besides <see cref="ModelSettings.General"/>. Any other is refused.</summary>
    public virtual IReadOnlyList<Setting> Settings => [];

    /// <summary>Whether a fit climbs a likelihood. It then starts from the <see cref="ModelFit.Summits"/> of the December before.</summary>
    public virtual bool HasLikelihood => false;

    /// <summary>Whether a fit climbs from that of the December before it.</summary>
    public virtual bool FollowsAnchor(ModelSpec spec) => HasLikelihood;

    /// <summary>Whether its forecasts were made elsewhere, so that they cannot be made again, nor checked for look-ahead.</summary>
    public virtual bool IsSupplied => false;

    /// <summary>Whether a model that names no family is one of this.</summary>
    public virtual bool Claims(ModelSpec spec) => false;

    /// <summary>The model with this family's own defaults for keys that the source lacks.</summary>
    public virtual ModelSpec Complete(ModelSpec spec, ISettingSource source) => spec;

    /// <summary>Why these settings cannot work together, in the words of a study file, or null if they can.</summary>
    public virtual string? Conflict(ModelSpec spec) => null;

    /// <summary>Why the model cannot be fitted to these maturities, or null if it can.</summary>
    public virtual string? Unsuited(ModelSpec spec, double[] fitted) => TooFew(1, fitted);

    /// <summary>Whether each horizon has a fit of its own, which then knows it as <see cref="FitProblem.Horizon"/>.</summary>
    public virtual bool FitsEachHorizon(ModelSpec spec) => spec.Projection == Projection.Direct;

    /// <summary>The rough time of a fit, with that of DNS as 1.</summary>
    public virtual double Cost(ModelSpec spec) => 0.2;

    /// <summary>The simpler models whose fits on the same window a fit needs.</summary>
    public virtual IReadOnlyList<ModelSpec> Nested(ModelSpec spec) => [];

    /// <summary>The name of a macro series that a fit reads as published, if there is one.</summary>
    public virtual string? RawSeries(ModelSpec spec) => null;

    /// <summary>Whether every forecast is the yield at its origin.</summary>
    public virtual bool IsNoChange(ModelSpec spec) => false;

    /// <summary>Whether the bootstrap can simulate yields from the model.</summary>
    public virtual bool CanBeNull(ModelSpec spec) => false;

    /// <summary>Whether a fit takes <see cref="FitProblem.LaterCurve"/>, as the look-ahead at the month before the target needs.</summary>
    public virtual bool CanSeeMonthBeforeTarget(ModelSpec spec) => false;

    public virtual string FilterName(ModelSpec spec) => "none";

    /// <summary>The Nelson-Siegel curve whose factors are the model's first states, if it has one.</summary>
    public virtual CurveFamily? CurveOf(ModelSpec spec) => null;

    /// <summary>The result is stored, and is all that <see cref="Forecast"/> gets. A numerical failure is a result too.</summary>
    public abstract Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler);

    /// <param name="fit">One that has not failed.</param>
    public abstract CurveForecast Forecast(ModelFit fit, ForecastRequest request);

    /// <summary>The parameters, paths and residuals of a fit that has not failed.</summary>
    public virtual Task<InSampleFit> DescribeAsync(FitProblem problem, ModelFit fit, LaneScheduler scheduler) =>
        Task.FromResult(new InSampleFit(fit, problem.Window.Yields.Period, [], [], null));

    /// <summary>The largest root of the dynamics that are iterated for a forecast at a maturity; zero if none are.</summary>
    public virtual double LargestRoot(ModelSpec spec, ModelFit fit, double maturity) =>
        FitsEachHorizon(spec) ? 0 : OutlookOf(fit, maturity)?.LargestRoot() ?? 0;

    /// <summary>Why a fit has no forecast at some maturity.</summary>
    public virtual Absence WhyMissing(bool isFitted, bool isQuotedAtOrigin) =>
        !isFitted ? Absence.NotFitted
        : isQuotedAtOrigin ? Absence.ShortHistory
        : Absence.NoYieldAtOrigin;

    /// <summary>The state that a maturity's forecast follows, if there is one.</summary>
    protected virtual FactorOutlook? OutlookOf(ModelFit fit, double maturity) => fit.Outlooks.FirstOrDefault();

    protected static string? TooFew(int needed, double[] fitted) =>
        fitted.Length < needed ? $"its curve needs at least {needed} maturities, and there are {fitted.Length}" : null;
}
