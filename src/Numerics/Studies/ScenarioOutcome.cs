using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Joint;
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

    /// <summary>A maturity that the path assumes and the model lacks, if that is why it gives none.</summary>
    public double? Unreached { get; init; }

    public bool IsImplausible { get; init; }

    /// <summary>Of a state-space model, by its own <see cref="Scenario"/>.</summary>
    /// <param name="floor">The model's, at this origin.</param>
    public static ScenarioOutcome Of(
        NamedModel model,
        ModelFit fit,
        StudyWindows windows,
        GivenYield[] given,
        double[] maturities,
        int[] horizons,
        double? floor
    )
    {
        var (spec, panel) = (model.Spec, windows.Yields.Maturities);
        if (fit.Status == FitStatus.Failed)
        {
            return new(model.Name, [], [$"its fit failed, because {fit.Reason}"]);
        }

        if (Refusal(model.Name, given, cell => Scenario.Reaches(spec, panel, fit, cell.Maturity), floor) is { } refusal)
        {
            return refusal;
        }

        var scenario = new Scenario(spec, panel, fit, given, horizons.Max());
        string?[] warnings =
        [
            fit.Status == FitStatus.Converged ? null : $"its fit did not converge, because {fit.Reason}",
            scenario.HasSettled ? null : "its curve is too far from linear on this path, so the scenario is only rough",
        ];
        ForecastSeries Series(int horizon) =>
            new(
                model.Name,
                horizon,
                windows.Yields.Last,
                [scenario.Forecast(maturities, horizon).AtLeast(floor) with { Law = new(false, floor) }]
            );
        return new(model.Name, Array.ConvertAll(horizons, Series), [.. warnings.OfType<string>()])
        {
            IsImplausible = !(scenario.Probability >= Implausible),
        };
    }

    /// <summary>
    /// Of any forecast with bands, by its joint law. Each yield moves by its regression on the given ones, and keeps what that leaves
    /// of its band. The tails keep their shape: an assumed path is smoother than any real one, and says nothing of volatility.
    /// </summary>
    /// <param name="free">The law without the path, at its maturities and horizons too.</param>
    public static ScenarioOutcome Of(string name, JointLaw free, GivenYield[] given, double[] maturities, int[] horizons)
    {
        double[] steps = [.. horizons.Union(given.Select(cell => cell.Horizon)).Order().Select(horizon => (double)horizon)];
        var size = free.Maturities.Length;
        if ((free with { Given = given }).Over(steps, [.. Enumerable.Range(0, size)]) is not { } cells)
        {
            return new(name, [], ["it has no forecast to start from"]);
        }

        if (!cells.Margins.Any(margin => margin.Exists))
        {
            return new(name, [], ["it has no bands, which bands = \"adaptive\" would give it"]);
        }

        int CellOf(int horizon, double maturity) => Array.IndexOf(steps, horizon) * size + Array.IndexOf(free.Maturities, maturity);
        double Score(GivenYield cell) =>
            (cell.Yield - cells.Margins[CellOf(cell.Horizon, cell.Maturity)].Centre)
            / cells.Margins[CellOf(cell.Horizon, cell.Maturity)].Deviation;
        var law = free.CurveAt(steps[0])!.Law;
        if (Refusal(name, given, cell => double.IsFinite(Score(cell)), law?.Floor) is { } refusal)
        {
            return refusal;
        }

        var scores = Array.ConvertAll(given, Score);
        double[] yields = [.. cells.Margins.Select((own, k) => own.Centre + own.Deviation * cells.Copula.Expected(k, scores))];
        double[] deviations = [.. cells.Margins.Select((own, k) => own.Deviation * cells.Copula.Remaining[k])];
        Array.ForEach(given, cell => yields[CellOf(cell.Horizon, cell.Maturity)] = cell.Yield);
        ForecastSeries Series(int horizon)
        {
            double[] Row(double[] values) => Array.ConvertAll(maturities, maturity => values[CellOf(horizon, maturity)]);
            return new(name, horizon, free.Origin, [new CurveForecast(Row(yields), Row(deviations)) { Law = law }.AtLeast(law?.Floor)]);
        }

        return new(name, Array.ConvertAll(horizons, Series), [])
        {
            IsImplausible = !(cells.Shape.Beyond(cells.Copula.Distance(scores), given.Length) >= Implausible),
        };
    }

    private static ScenarioOutcome? Refusal(string name, GivenYield[] given, Predicate<GivenYield> isReached, double? floor) =>
        Array.FindIndex(given, cell => !isReached(cell)) is >= 0 and var far ? new(name, [], []) { Unreached = given[far].Maturity }
        : given.Any(cell => cell.Yield < floor)
            ? new(name, [], [Invariant($"the path goes below its floor of {floor:0.###}, unless the key floor is set lower")])
        : null;
}
