namespace Grid.Numerics.Panels;

/// <summary>Carries values from some ascending maturities to others.</summary>
internal static class AcrossMaturities
{
    /// <summary>Linear between the nearest maturities that have a value, and flat beyond them.</summary>
    public static double Interpolate(double[] maturities, ReadOnlySpan<double> values, double maturity)
    {
        var (below, above) = (-1, -1);
        for (var i = 0; i < values.Length && above < 0; i++)
        {
            if (!double.IsNaN(values[i]))
            {
                (below, above) = maturities[i] < maturity ? (i, above) : (below, i);
            }
        }

        return below < 0 || above < 0
            ? values[Math.Max(0, Math.Max(below, above))]
            : double.Lerp(values[below], values[above], (maturity - maturities[below]) / (maturities[above] - maturities[below]));
    }

    /// <summary>For each maturity, the weights of all: a normal density of this width in log(maturity + 6), scaled to sum to one.</summary>
    public static double[][] Neighbours(double[] maturities, double width)
    {
        var places = Array.ConvertAll(maturities, maturity => Math.Log(maturity + 6) / width);
        return Array.ConvertAll(places, own =>
        {
            var weights = Array.ConvertAll(places, other => Math.Exp(-(own - other) * (own - other) / 2));
            var total = weights.Sum();
            return Array.ConvertAll(weights, weight => weight / total);
        });
    }
}
