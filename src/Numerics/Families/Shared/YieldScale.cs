using System.Runtime.CompilerServices;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Families.Shared;

/// <summary>
/// The unit in which a likelihood states its floors, its starts and its large moves, so that they follow the size of the yields.
/// </summary>
internal static class YieldScale
{
    /// <summary>The mean absolute monthly move of yields in percent is about this, and in any market lies between the two bounds.</summary>
    private const double UsualMove = 0.2,
        LeastMove = 0.003,
        LargestMove = 10;

    /// <summary>Neighbouring maturities move alike, so about this many tell the size.</summary>
    private const int MaturitiesRead = 4;

    /// <summary>1 for yields of an ordinary size, and otherwise the power of ten that makes them so.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double UnitOf(YieldPanel yields)
    {
        var values = yields.Values.Span;
        var n = yields.Maturities.Length;
        var sum = 0.0;
        var count = 0;
        var step = Math.Max(1, n / MaturitiesRead);
        for (var row = n; row < values.Length; row += n)
        {
            for (var cell = row; cell < row + n; cell += step)
            {
                var move = Math.Abs(values[cell] - values[cell - n]);
                if (move > 0)
                {
                    sum += move;
                    count++;
                }
            }
        }

        var mean = sum / count;
        return mean is < LeastMove or > LargestMove ? Math.Pow(10, Math.Round(Math.Log10(mean / UsualMove))) : 1;
    }
}
