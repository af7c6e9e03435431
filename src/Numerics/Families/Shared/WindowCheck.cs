using System.Runtime.CompilerServices;
using Grid.Numerics.Filters;

namespace Grid.Numerics.Families.Shared;

/// <summary>Finds windows on which a model's estimates would mean nothing.</summary>
internal static class WindowCheck
{
    /// <summary>The fewest months, after any burn-in, in which the yields must trace out a curve.</summary>
    private const int FewestMonths = 24;

    public static string? Fault(IParametrisedSystem model, Observations window)
    {
        var yields = window.Yields;
        var curves = 0;
        var observed = 0;
        var moves = false;
        for (var t = window.BurnIn; t < yields.Months; t++)
        {
            var row = yields.Row(yields.First + t);
            var count = CountSeen(row);
            observed += count;
            curves += count >= model.CurveFactors ? 1 : 0;
            for (var i = 0; !moves && t > 0 && i < row.Length; i++)
            {
                moves = Math.Abs(row[i] - yields[t - 1, i]) > 0;
            }
        }

        if (curves < FewestMonths)
        {
            return $"the window has {curves} months with at least {model.CurveFactors} yields, and a fit needs {FewestMonths}";
        }

        if (observed < 2 * model.Layout.Count)
        {
            return $"the window has {observed} yields, too few for {model.Layout.Count} parameters";
        }

        return moves ? null : "the yields never change in the window";
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountSeen(ReadOnlySpan<double> row)
    {
        var count = 0;
        foreach (var yield in row)
        {
            count += double.IsNaN(yield) ? 0 : 1;
        }

        return count;
    }
}
