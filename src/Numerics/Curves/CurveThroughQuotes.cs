using MathNet.Numerics.Interpolation;

namespace Grid.Numerics.Curves;

/// <summary>
/// A smooth curve through every quote of one month: a natural cubic spline in log(τ + 12), which lets the short end bend more
/// than the long one. Beyond the quotes it goes on along its tangent.
/// </summary>
internal sealed class CurveThroughQuotes(double[] maturities, double[] yields)
{
    private const double Offset = 12;

    private readonly CubicSpline? _spline =
        maturities.Length > 1 ? CubicSpline.InterpolateNaturalSorted(Array.ConvertAll(maturities, Scale), yields) : null;

    public double At(double maturity)
    {
        if (_spline is null)
        {
            return yields[0];
        }

        var nearest = Math.Clamp(maturity, maturities[0], maturities[^1]);
        var slope = _spline.Differentiate(Scale(nearest)) / (nearest + Offset);
        return _spline.Interpolate(Scale(nearest)) + slope * (maturity - nearest);
    }

    private static double Scale(double maturity) => Math.Log(maturity + Offset);
}
