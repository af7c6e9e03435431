using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Models;

namespace Grid.Numerics.Families.ArbitrageFree;

/// <summary>Two-step estimates at the model's decay, and if that is estimated also at a slower and a faster one.</summary>
internal sealed class ArbitrageFreeStarts(FitProblem problem, ArbitrageFreeSystem model) : IStarts
{
    public Task<double[][]> ColdAsync()
    {
        var spec = problem.Spec;
        double[] decays = spec.DecayKind == DecayKind.Fixed ? [spec.Decay] : [spec.Decay, spec.Decay / 3, spec.Decay * 2];
        var estimates = decays
            .Select(decay => Math.Clamp(decay, spec.DecayRange.Lower, spec.DecayRange.Upper))
            .Distinct()
            .Select(decay => TwoStepEstimates.Of(problem.CurvesAt([decay]), [decay], model.Unit));
        return Task.FromResult(estimates.OfType<TwoStepEstimates>().Select(Start).ToArray());
    }

    private double[] Start(TwoStepEstimates steps)
    {
        var means = Array.ConvertAll(steps.Factors, factor => factor.Mean);
        var reversions = Array.ConvertAll(steps.Factors, factor => -12 * Math.Log(Math.Max(0.5, factor.Persistence)));
        return model.ParametersOf(new(means, reversions, 12 * steps.ShockCovariance, steps.Decays[0]), [.. steps.ResidualVariances]);
    }
}
