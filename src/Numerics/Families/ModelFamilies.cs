using Grid.Numerics.Estimation;
using Grid.Numerics.Models;

namespace Grid.Numerics.Families;

/// <summary>The register of the families of models. Nothing else names one. The first that claims a model has it.</summary>
internal static class ModelFamilies
{
    private static ModelFamily[] _all =
    [
        new Supplied.SuppliedFamily(),
        new Adaptive.AdaptiveFamily(),
        new Averaged.AveragedWalkFamily(),
        new StateSpace.StateSpaceFamily(),
        new TwoStep.TwoStepFamily(),
        new SingleYields.SingleYieldFamily(),
        new Components.PrincipalComponentFamily(),
        new Affine.AffineFamily(),
        new Acm.AcmFamily(),
        new ShadowRate.ShadowRateFamily(),
        new ArbitrageFree.ArbitrageFreeFamily(),
    ];

    public static IReadOnlyList<ModelFamily> All => _all;

    /// <summary>Adds a family from another assembly, before its first use.</summary>
    public static void Register(ModelFamily family) => _all = [.. _all, family];

    public static ModelFamily Of(ModelSpec spec)
    {
        foreach (var family in _all)
        {
            if (spec.Family is null ? family.Claims(spec) : spec.Family == family.Name)
            {
                return family;
            }
        }

        throw new ArgumentException($"This release has no family of models named '{spec.Family}'.", nameof(spec));
    }
}
