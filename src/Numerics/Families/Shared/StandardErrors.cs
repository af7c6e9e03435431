using Grid.Numerics.Optimisation;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Families.Shared;

/// <summary>Standard errors from the observed information and the delta method.</summary>
internal static class StandardErrors
{
    /// <summary>NaN for a parameter that moves along a direction in which the likelihood is flat.</summary>
    /// <param name="free">The coordinates of the top.</param>
    /// <param name="pullBack">Turns a gradient by the parameters into one by those coordinates.</param>
    public static async Task<double[]> OfAsync(IObjective likelihood, double[] free, Func<double[], double[]> pullBack)
    {
        var eigen = (await Curvature.InformationAsync(likelihood, await likelihood.EvaluateAsync(free))).Evd(Symmetricity.Symmetric);
        var curved = Enumerable.Range(0, free.Length).ToLookup(k => eigen.EigenValues[k].Real > 1e-4);
        return [.. Enumerable.Range(0, free.Length).Select(Error)];

        double Error(int index)
        {
            var unit = new double[free.Length];
            unit[index] = 1;
            var along = eigen.EigenVectors.TransposeThisAndMultiply(Vector<double>.Build.Dense(pullBack(unit)));
            var unidentified = curved[false].Sum(k => along[k] * along[k]) > 1e-4 * (along * along);
            return unidentified ? double.NaN : Math.Sqrt(curved[true].Sum(k => along[k] * along[k] / eigen.EigenValues[k].Real));
        }
    }
}
