using Grid.Numerics.Curves;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Families.Shared;

/// <summary>The yields of a model that needs them at maturities of its own, whatever the panel has.</summary>
internal static class NeededYields
{
    private const int QuotesBeyond = 2;

    /// <summary>A yield that is not quoted comes from its own month's curve, so no month sees another.</summary>
    public static YieldPanel Of(YieldPanel yields, double[] maturities)
    {
        var quoted = yields.Maturities.SequenceEqual(maturities) ? yields : yields.Keep(new(maturities));
        var isWhole = quoted.Maturities.Length == maturities.Length && !quoted.Values.Span.Contains(double.NaN);
        if (isWhole)
        {
            return quoted;
        }

        // Quotes far beyond the longest maturity barely move the curve below it, and they come and go.
        var near = Math.Min(yields.Maturities.Length, yields.Maturities.Count(maturity => maturity <= maturities[^1]) + QuotesBeyond);
        return YieldInterpolation.At(yields.Keep(new(yields.Maturities[..near])), maturities);
    }

    /// <summary>Null if the panel has them all.</summary>
    public static string? Note(YieldPanel yields, double[] maturities)
    {
        var absent = maturities.Except(yields.Maturities).Count();
        if (absent == 0)
        {
            return null;
        }

        var note =
            $"The data lack {absent} of the {maturities.Length} maturities that it needs, which are interpolated month by month.";
        return maturities[0] < yields.Maturities[0]
            ? FormattableString.Invariant($"{note} Below {yields.Maturities[0]} months that is an extrapolation, and so is its short rate.")
            : note;
    }
}
