using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Families.StateSpace;

/// <summary>The starts of a model's parts, from two-step estimates and from the fits of the models that it nests.</summary>
internal sealed class Starts(FitProblem problem, StateSpaceModel model, LaneScheduler scheduler) : IStarts
{
    /// <summary>At each of the decays that give any.</summary>
    private TwoStepEstimates[] Estimates =>
        field ??= [
            .. Decays(problem.Spec)
                .Select(decays => TwoStepEstimates.Of(problem.CurvesAt(decays), decays, model.Unit))
                .OfType<TwoStepEstimates>(),
        ];

    public async Task<double[][]> ColdAsync()
    {
        if (Estimates is not [var own, .. var others])
        {
            return [];
        }

        if (problem.Spec.Method == Method.Em)
        {
            return [await ExpectationMaximisation.ImproveAsync(model, problem.Window, Cold(own, []).First(), scheduler)];
        }

        if (!Searches.IsWide(problem.Spec))
        {
            return [Cold(own, []).First()];
        }

        // Other decays are tried only if no nested fit has searched them already.
        NestedFit[] nested = [.. problem.Nested.Where(other => other.Fit.Status != FitStatus.Failed)];
        return [.. Cold(own, nested), .. nested.Length > 0 ? [] : others.SelectMany(other => Cold(other, []))];
    }

    public IEnumerable<double[]> Hops(double[] top, int rank) =>
        Searches.IsWide(problem.Spec)
            ? model.Parts.SelectMany(part => part.Hops(Estimates[0], rank)).Select(hop => Overlay(top, [hop]))
            : [];

    public double[] Embed(NestedFit nested) => Overlay([.. model.Parts.SelectMany(part => part.Neutral)], [ByName(nested)]);

    /// <summary>
    /// The two-step estimates overlaid with all that the nested models have found; and each variant of the parts' own starts,
    /// overlaid only with the models that have no such part.
    /// </summary>
    private IEnumerable<double[]> Cold(TwoStepEstimates estimates, IReadOnlyList<NestedFit> nested)
    {
        var worstFirst = nested.OrderBy(fit => fit.Fit.LogLikelihood).Select(fit => ByName(fit)).ToArray();
        var varied = model.Parts.Where(part => part.Starts > 1).SelectMany(part => part.Names).ToArray();
        double[] Variant(int variant) => [.. model.Parts.SelectMany(part => part.Start(estimates, variant % part.Starts))];
        return Enumerable
            .Range(0, model.Parts.Max(part => part.Starts))
            .Select(variant => Overlay(Variant(variant), worstFirst.Where(fit => !varied.Any(fit.ContainsKey))))
            .Prepend(Overlay(Variant(0), worstFirst))
            .DistinctBy(start => string.Join(' ', start));
    }

    /// <summary>The model's own decays. If they are estimated, also slower ones, and for two decays the other order.</summary>
    private static IEnumerable<double[]> Decays(ModelSpec spec)
    {
        var own = spec.Decays();
        double[][] others =
            own.Length == 1
                ?
                [
                    [own[0] / 2],
                ]
                :
                [
                    [own[0] / 2, own[0] * 1.5],
                    [own[0] * 1.5, own[0] / 3],
                ];
        return spec.DecayKind == DecayKind.Estimated
            ? others.Prepend(own).Select(decays => spec.DecayRange.FromBox(Inside(spec.DecayRange.ToBox(decays))))
            : [own];

        // On the edge of a range with a gap of zero, two decays would be equal.
        static double[] Inside(double[] box) => Array.ConvertAll(box, place => Math.Clamp(place, 0.05, 0.95));
    }

    private Dictionary<string, double> ByName(NestedFit nested) =>
        new StateSpaceModel(nested.Spec, model.Shape.Maturities).ParameterNames.Zip(nested.Fit.Parameters).ToDictionary();

    /// <summary>Later layers cover earlier ones.</summary>
    private double[] Overlay(double[] start, IEnumerable<Dictionary<string, double>> layers) =>
        layers.Aggregate(start, (values, layer) => [.. model.ParameterNames.Zip(values, layer.GetValueOrDefault)]);
}
