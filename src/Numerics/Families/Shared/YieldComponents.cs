using Grid.Numerics.Macro;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Families.Shared;

/// <summary>The first principal components of a window's yields, from the maturities that have no gap in it.</summary>
/// <param name="Factors">With mean zero and variance one. There are fewer than <see cref="Count"/> if the yields span fewer.</param>
/// <param name="Complete">The positions of the maturities without a gap.</param>
internal sealed record YieldComponents(double[][] Factors, int[] Complete)
{
    public const int Count = 3;

    public static YieldComponents Of(YieldPanel yields)
    {
        var columns = yields.Maturities.Select((_, i) => yields.Column(i)).ToArray();
        var complete = Enumerable.Range(0, columns.Length).Where(i => !columns[i].Contains(double.NaN)).ToArray();
        return new([.. PrincipalComponents.Of(complete.Select(i => columns[i]), standardise: false).Factors.Take(Count)], complete);
    }
}
