using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;

namespace Grid.Numerics.Families.Shared;

/// <summary>Turns the law of a future state into yields and their standard deviations (Djodikromo 2016, equations 48 and 49).</summary>
internal static class StateProjection
{
    /// <summary>For yields that are linear in the state of the fit's one outlook.</summary>
    /// <param name="rows">By maturity asked, an intercept and then the loadings; null for one that has no forecast.</param>
    public static CurveForecast Linear(ModelFit fit, ForecastRequest request, double[]?[] rows)
    {
        var state = fit.Outlooks[0]!.After(request.Steps, request.WithDeviations);
        var yields = Array.ConvertAll(rows, row => row is null ? double.NaN : row[0] + Dense.Dot(row.AsSpan(1), state.Mean));
        if (!request.WithDeviations)
        {
            return new(yields, null);
        }

        var loadings = SmallMatrix.Build(rows.Length, state.Mean.Length, (i, j) => rows[i]?[1 + j] ?? double.NaN);
        return new(yields, Deviations(fit, request, state, loadings));
    }

    /// <summary>For a Nelson-Siegel curve, which is linearised in any decays that are part of the state.</summary>
    /// <param name="yields">Null for the curve at the expected state.</param>
    public static CurveForecast OnCurve(
        ModelFit fit,
        ForecastRequest request,
        FactorOutlook state,
        double[] decays,
        double[]? yields = null
    )
    {
        var (curve, maturities) = (CurveFamily.Of(request.Spec.Curve)!, request.Maturities);

        // A decay forecast far below zero overflows to ∞ − ∞. That forecast has exploded; it is not missing.
        yields = Array.ConvertAll(
            yields ?? curve.Yields(state.Mean, decays, maturities),
            yield => double.IsNaN(yield) ? double.PositiveInfinity : yield
        );
        if (!request.WithDeviations)
        {
            return new(yields, null);
        }

        var columns = fit.Decays.Length > 0 ? curve.Loadings(decays, maturities) : curve.Jacobian(state.Mean, decays, maturities);
        return new(yields, Deviations(fit, request, state, SmallMatrix.Build(maturities.Length, columns.Length, (i, j) => columns[j][i])));
    }

    /// <summary>The variance is that of the curve, plus those of any common shock and of the noise.</summary>
    /// <param name="loadings">By maturity asked, the yield's derivatives by the first states.</param>
    public static double[] Deviations(ModelFit fit, ForecastRequest request, FactorOutlook state, SmallMatrix loadings)
    {
        var spread = loadings * SmallMatrix.Leading(state.Covariance, loadings.Columns);
        var shockVariance = fit.Shock?.NextVariance ?? 0;
        for (var step = 1; step < request.Horizon && fit.Shock is { } shock; step++)
        {
            shockVariance = shock.Constant + shock.Persistence * shockVariance;
        }

        var deviations = new double[request.Maturities.Length];
        foreach (var (i, maturity) in request.Maturities.Index())
        {
            var onShock = fit.Shock is null ? 0 : request.Interpolate(fit.Shock.Loadings, maturity);
            var ofCurve = Math.Max(0, Dense.Dot(spread.Row(i), loadings.Row(i)));
            deviations[i] = Math.Sqrt(ofCurve + onShock * onShock * shockVariance + request.Interpolate(fit.NoiseVariances, maturity));
        }

        return deviations;
    }
}
