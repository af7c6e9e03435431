using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Models;

namespace Grid.Numerics.Families.StateSpace;

/// <summary>Starting parameters for a fit that has no earlier window to start from.</summary>
internal static class Starts
{
    /// <summary>
    /// The two-step estimates overlaid with all that the nested models have found; and each variant of the parts' own starts,
    /// overlaid only with the models that have no such part.
    /// </summary>
    public static IEnumerable<double[]> Cold(StateSpaceModel model, TwoStepEstimates estimates, IReadOnlyList<NestedFit> nested)
    {
        var worstFirst = nested.OrderBy(fit => fit.Fit.LogLikelihood).Select(fit => ByName(model, fit)).ToArray();
        var varied = model.Parts.Where(part => part.Starts > 1).SelectMany(part => part.Names).ToArray();
        double[] Variant(int variant) => [.. model.Parts.SelectMany(part => part.Start(estimates, variant % part.Starts))];
        return Enumerable
            .Range(0, model.Parts.Max(part => part.Starts))
            .Select(variant => Overlay(model, Variant(variant), worstFirst.Where(fit => !varied.Any(fit.ContainsKey))))
            .Prepend(Overlay(model, Variant(0), worstFirst))
            .DistinctBy(start => string.Join(' ', start));
    }

    /// <summary>The model's own decays. If they are estimated, also slower ones, and for two decays the other order.</summary>
    public static IEnumerable<double[]> Decays(ModelSpec spec)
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

    /// <summary>Each part's hops from an optimum.</summary>
    public static IEnumerable<double[]> Hops(StateSpaceModel model, TwoStepEstimates estimates, double[] optimum, int rank) =>
        model.Parts.SelectMany(part => part.Hops(estimates, rank)).Select(hop => Overlay(model, optimum, [hop]));

    /// <summary>The parameters at which the model equals a nested fit.</summary>
    public static double[] Embed(StateSpaceModel model, NestedFit nested) =>
        Overlay(model, [.. model.Parts.SelectMany(part => part.Neutral)], [ByName(model, nested)]);

    private static Dictionary<string, double> ByName(StateSpaceModel model, NestedFit nested) =>
        new StateSpaceModel(nested.Spec, model.Shape.Maturities).ParameterNames.Zip(nested.Fit.Parameters).ToDictionary();

    /// <summary>Later layers cover earlier ones.</summary>
    private static double[] Overlay(StateSpaceModel model, double[] start, IEnumerable<Dictionary<string, double>> layers) =>
        layers.Aggregate(start, (values, layer) => [.. model.ParameterNames.Zip(values, layer.GetValueOrDefault)]);
}
