using MathNet.Numerics.Interpolation;

namespace Grid.Numerics.Curves;

/// <summary>
/// A smooth curve through every quote of one month: a natural cubic spline in log(τ + 12), which lets the short end bend more
/// than the long one. Its slopes are limited so that it stays between each two quotes (Hyman 1983), but for the top of a smooth hump.
/// Beyond the quotes it goes on along its tangent.
/// </summary>
internal sealed class CurveThroughQuotes(double[] maturities, double[] yields)
{
    private const double Offset = 12;

    /// <summary>In percentage points, how far the top of a hump may lie beyond its two quotes.</summary>
    private const double LargestHump = 0.02;

    private readonly CubicSpline? _spline = maturities.Length > 1 ? Limited(Array.ConvertAll(maturities, Scale), yields) : null;

    public double At(double maturity)
    {
        if (_spline is null)
        {
            return yields[0];
        }

        var nearest = Math.Clamp(maturity, maturities[0], maturities[^1]);
        var beyond = nearest == maturity ? 0 : _spline.Differentiate(Scale(nearest)) / (nearest + Offset) * (maturity - nearest);
        return _spline.Interpolate(Scale(nearest)) + beyond;
    }

    private static double Scale(double maturity) => Math.Log(maturity + Offset);

    /// <summary>
    /// A cubic is monotone if the slopes at its ends lie between zero and three times its chord's. Where the quotes bend the same way at
    /// both ends, the slopes may also differ from the chord's by as much as that bend explains (Dougherty, Edelman and Hyman 1989).
    /// </summary>
    private static CubicSpline Limited(double[] places, double[] yields)
    {
        double Chord(int i) => (yields[i + 1] - yields[i]) / (places[i + 1] - places[i]);
        double Bend(int i) => (Chord(i) - Chord(i - 1)) / (places[i + 1] - places[i - 1]);
        var slopes = Array.ConvertAll(places, CubicSpline.InterpolateNaturalSorted(places, yields).Differentiate);
        for (var i = 0; i + 1 < places.Length; i++)
        {
            // The first and the last interval go by the two nearest bends. Slopes that are off by b lift the middle by b·width/4.
            var (width, near) = (places[i + 1] - places[i], Math.Max(1, Math.Min(i, places.Length - 3)));
            var bend = places.Length > 3 && Bend(near) * Bend(near + 1) > 0 ? Math.MinMagnitude(Bend(near), Bend(near + 1)) : 0;
            var leeway = Math.Min(2 * Math.Abs(bend) * width, 4 * LargestHump / width);
            var least = Math.Min(Math.Min(0, 3 * Chord(i)), Chord(i) - leeway);
            var most = Math.Max(Math.Max(0, 3 * Chord(i)), Chord(i) + leeway);
            slopes[i] = Math.Clamp(slopes[i], least, most);
            slopes[i + 1] = Math.Clamp(slopes[i + 1], least, most);
        }

        return CubicSpline.InterpolateHermiteSorted(places, yields, slopes);
    }
}
