using Grid.Numerics.Algebra;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;

namespace Grid.Numerics.Families.StateSpace;

/// <summary>Fits a model, and turns its system and what its filter knew in the last month into what forecasts need.</summary>
internal static class FilteredFit
{
    public static async Task<ModelFit> OfAsync(FitProblem problem, LaneScheduler scheduler)
    {
        var model = StateSpaceModel.For(problem);
        var (fit, last) = await new LikelihoodSearch(problem, model, new Starts(problem, model, scheduler), scheduler).FitAsync();
        if (last is null)
        {
            return fit;
        }

        var system = model.SystemAt(fit.Parameters);
        var dynamics = system.Dynamics();
        var state = RegimeLaw.Mix(last.Regimes);
        var outlook = FactorOutlook.Of(dynamics, state.Mean, state.Covariance);
        outlook = MacroProcess.Fit(model.Spec, problem.Window.MacroFactors)?.Drive(outlook, dynamics.MacroLoadings) ?? outlook;

        // The likelihood says nothing of a maturity that the window never saw.
        double[] Seen(ReadOnlySpan<double> byMaturity) =>
            [.. byMaturity.ToArray().Select((value, i) => problem.Window.Yields.HasAny(i) ? value : double.NaN)];
        return fit with
        {
            Outlooks = [system.Shape.TwoRegimes ? WithRegimes(outlook, system, last.Regimes[1].Probability) : outlook],
            Decays = model.DecaysAt(fit.Parameters),
            NoiseVariances = Seen(system.MeasurementVariances),
            Shock = system.Shape.CommonShock ? ShockOf(system.Garch, Seen(system.ShockLoadings), last) : null,
        };
    }

    private static ShockOutlook ShockOf(ReadOnlySpan<double> terms, double[] loadings, FilteredMonth last) =>
        new(
            loadings,
            terms[GarchTerm.Constant] + terms[GarchTerm.Arch] * last.Shock * last.Shock + terms[GarchTerm.Garch] * last.ShockVariance,
            terms[GarchTerm.Constant],
            terms[GarchTerm.Arch] + terms[GarchTerm.Garch]
        );

    /// <summary>
    /// The indicator of the second regime is an AR(1), s(t+1) = (1 − p₁₁) + (p₁₁ + p₂₂ − 1)·s(t) + v (Hamilton 1994, section 22.2).
    /// That gives the exact mean; the variance of v is held at next month's.
    /// </summary>
    private static FactorOutlook WithRegimes(FactorOutlook outlook, StateSpaceSystem system, double second)
    {
        var (stayFirst, staySecond) = (system.Stay[0], system.Stay[1]);
        var shift = new double[outlook.Mean.Length];
        system.RegimeShift.CopyTo(shift);
        var noise = (1 - second) * stayFirst * (1 - stayFirst) + second * staySecond * (1 - staySecond);
        return outlook.DrivenBy(
            new([second], [second * (1 - second)], [1 - stayFirst], [stayFirst + staySecond - 1], [noise]),
            SmallMatrix.Column(shift),
            new(shift.Length, 1)
        );
    }
}
