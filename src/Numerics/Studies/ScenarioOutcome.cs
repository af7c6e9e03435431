using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Optimisation;
using static System.FormattableString;

namespace Grid.Numerics.Studies;

/// <summary>One model's curves on an assumed path.</summary>
/// <param name="Series">By horizon, each of one origin. Empty if the model gives none.</param>
/// <param name="Warnings">Why it gives none, or why they need care, unless a property below says it.</param>
internal sealed record ScenarioOutcome(string Model, ForecastSeries[] Series, string[] Warnings)
{
    /// <summary>A path that is less likely than this is beyond what the model has seen.</summary>
    private const double Implausible = 1e-3;

    /// <summary>The model's forecasts without the path, and without bands, at the horizons of <see cref="Series"/>.</summary>
    public ForecastSeries[] Baseline { get; init; } = [];

    /// <summary>A maturity that the path assumes and the model lacks, if that is why it gives none.</summary>
    public double? Unreached { get; init; }

    public bool IsImplausible { get; init; }

    public static ScenarioOutcome Of(
        NamedModel model,
        ModelFit fit,
        StudyWindows windows,
        GivenYield[] given,
        double[] maturities,
        int[] horizons
    )
    {
        var (spec, panel) = (model.Spec, windows.Yields.Maturities);
        if (fit.Status == FitStatus.Failed)
        {
            return new(model.Name, [], [$"its fit failed, because {fit.Reason}"]);
        }

        if (
            given.Select(cell => cell.Maturity).Distinct().Where(maturity => !Scenario.Reaches(spec, panel, fit, maturity)).ToArray()
            is [var far, ..]
        )
        {
            return new(model.Name, [], []) { Unreached = far };
        }

        if (spec.Floor is { } floor && given.Any(cell => cell.Yield < floor))
        {
            return new(model.Name, [], [Invariant($"the path goes below its floor of {floor}")]);
        }

        var scenario = new Scenario(spec, panel, fit, given, horizons.Max());
        string?[] warnings =
        [
            fit.Status == FitStatus.Converged ? null : $"its fit did not converge, because {fit.Reason}",
            scenario.HasSettled ? null : "its curve is too far from linear on this path, so the scenario is only rough",
        ];
        CurveForecast Curve(int horizon) =>
            scenario.Forecast(maturities, horizon).AtLeast(spec.Floor) with
            {
                Law = new(false, spec.Floor),
            };
        var free = new Forecaster(spec, panel, maturities) { WithDeviations = false };
        ForecastSeries[] Each(Func<int, CurveForecast?> curveAt) =>
            Array.ConvertAll(horizons, horizon => new ForecastSeries(model.Name, horizon, windows.Yields.Last, [curveAt(horizon)]));
        return new(model.Name, Each(Curve), [.. warnings.OfType<string>()])
        {
            Baseline = Each(horizon => free.Forecast(fit, horizon)?.AtLeast(spec.Floor)),
            IsImplausible = !(scenario.Probability >= Implausible),
        };
    }
}
