using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Estimation;

/// <summary>What is asked of a fit.</summary>
/// <param name="Fitted">The maturities that the model was fitted to.</param>
/// <param name="Maturities">The ascending maturities to forecast.</param>
/// <param name="Horizon">Zero asks for the model's own curve at the origin.</param>
internal sealed record ForecastRequest(ModelSpec Spec, double[] Fitted, double[] Maturities, int Horizon, bool WithDeviations)
{
    /// <summary>How often the fit's dynamics apply: those of a direct forecast span its whole horizon.</summary>
    public int Steps => Spec.Projection == Projection.Direct ? Math.Min(Horizon, 1) : Horizon;

    /// <summary>Null for a maturity that the model was not fitted to.</summary>
    public T? AtFitted<T>(T?[] byFitted, double maturity)
        where T : class => Array.IndexOf(Fitted, maturity) is >= 0 and var i ? byFitted[i] : null;

    /// <summary>Linear between the nearest fitted maturities that have a value, and flat beyond them.</summary>
    public double Interpolate(double[] byFitted, double maturity) => AcrossMaturities.Interpolate(Fitted, byFitted, maturity);
}
