using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Optimisation;
using static System.FormattableString;

namespace Grid.Numerics.Studies;

/// <summary>One model's curves on an assumed path.</summary>
/// <param name="Series">By horizon, each of one origin. Empty if the model gives none.</param>
/// <param name="Warnings">Why it gives none, or why they need care.</param>
internal sealed record ScenarioOutcome(string Model, ForecastSeries[] Series, string[] Warnings)
{
    /// <summary>A path that is less likely than this is beyond what the model has seen.</summary>
    private const double Implausible = 1e-3;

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
            return new(model.Name, [], [Invariant($"it has no yield of {far} months, which the path assumes")]);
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
            scenario.Probability >= Implausible
                ? null
                : "it gives so distant a path a probability below 0.1%, so check that the path is in percent and starts from today's curve",
        ];
        CurveForecast Curve(int horizon) =>
            scenario.Forecast(maturities, horizon).AtLeast(spec.Floor) with
            {
                Law = new(false, spec.Floor),
            };
        return new(
            model.Name,
            Array.ConvertAll(horizons, horizon => new ForecastSeries(model.Name, horizon, windows.Yields.Last, [Curve(horizon)])),
            [.. warnings.OfType<string>()]
        );
    }
}
