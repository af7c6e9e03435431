using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Forecasting;

/// <summary>A yield per maturity and its standard deviation, which takes the estimates as true. NaN marks a maturity without a forecast.</summary>
public sealed record CurveForecast(double[] Yields, double[]? Deviations);

/// <summary>Carries a fitted model forward from the end of its window (Djodikromo 2016, equations 48 and 49).</summary>
/// <param name="panel">The maturities of the panel that the model was given.</param>
/// <param name="maturities">The ascending maturities to forecast. A model without a smooth curve forecasts only those that it was fitted to.</param>
public sealed class Forecaster(ModelSpec spec, double[] panel, double[] maturities)
{
    private readonly double[] _fitted = spec.FittedOf(panel);

    /// <summary>Whether forecasts come with standard deviations, which cost more than the yields do.</summary>
    public bool WithDeviations { get; init; } = true;

    /// <summary>Null for a failed fit.</summary>
    /// <param name="horizon">For direct forecasts, the one that the fit was made for.</param>
    public CurveForecast? Forecast(ModelFit fit, int horizon)
    {
        if (fit.Status == FitStatus.Failed)
        {
            return null;
        }

        var steps = spec.Projection == Projection.Direct ? 1 : horizon;
        if (spec.Curve == Curve.None)
        {
            var each = Array.ConvertAll(maturities, maturity => AtFitted(fit.Outlooks, maturity)?.After(steps, WithDeviations));
            return new(
                Array.ConvertAll(each, law => law?.Mean[0] ?? double.NaN),
                WithDeviations ? Array.ConvertAll(each, law => Math.Sqrt(law?.Covariance[0] ?? double.NaN)) : null
            );
        }

        var state = fit.Outlooks[0]!.After(steps, WithDeviations || spec.Expectation == Expectation.Unscented);
        var (yields, loadings) = CurveFamily.Of(spec.Curve) is { } family ? OnFamily(family, fit, state) : OnRegressions(fit, state);
        return new(
            yields,
            !WithDeviations ? null
                : fit.FixedDecayTwin is { Status: not FitStatus.Failed } twin ? Forecast(twin, horizon)!.Deviations
                : Deviations(fit, state, loadings(), horizon)
        );
    }

    /// <summary>The yields, and a way to get their derivatives by the first states, by maturity.</summary>
    private (double[] Yields, Func<SmallMatrix> Loadings) OnFamily(CurveFamily family, ModelFit fit, FactorOutlook state)
    {
        var states = family.Factors + (fit.Decays.Length > 0 ? 0 : family.Decays);
        double[] decays =
            spec.DecayKind == DecayKind.TimeVarying
                ? [DecayBounds.Truncate(state.Mean[family.Factors])]
                : [.. fit.Decays, .. state.Mean[family.Factors..states]];
        var yields =
            spec.Expectation == Expectation.Unscented ? UnscentedMean(state, decays[0]) : family.Yields(state.Mean, decays, maturities);

        // A decay forecast far below zero overflows to ∞ − ∞. That forecast has exploded; it is not missing.
        return (Array.ConvertAll(yields, yield => double.IsNaN(yield) ? double.PositiveInfinity : yield), Loadings);

        SmallMatrix Loadings()
        {
            var columns = fit.Decays.Length > 0 ? family.Loadings(decays, maturities) : family.Jacobian(state.Mean, decays, maturities);
            return SmallMatrix.Build(maturities.Length, states, (i, j) => columns[j][i]);
        }
    }

    private (double[] Yields, Func<SmallMatrix> Loadings) OnRegressions(ModelFit fit, FactorOutlook state)
    {
        var rows = fit.Pricing?.Coefficients(maturities)
            ?? Array.ConvertAll(maturities, maturity => AtFitted(fit.YieldRegressions, maturity));
        return (Array.ConvertAll(rows, row => row is null ? double.NaN : row[0] + Dense.Dot(row.AsSpan(1), state.Mean)), () =>
            SmallMatrix.Build(rows.Length, state.Mean.Length, (i, j) => rows[i]?[1 + j] ?? double.NaN)
        );
    }

    private double[] UnscentedMean(FactorOutlook state, double decay)
    {
        const int States = NelsonSiegel.Factors + 1;
        var law = new Gaussian(
            Vector<double>.Build.Dense([.. state.Mean[..NelsonSiegel.Factors], decay]),
            PlainFilter.Square(SmallMatrix.Leading(state.Covariance, States).Values, States)
        );
        return CurveMoments.Of(new(new(FilterKind.Unscented, maturities, States) { Unscented = spec.Unscented }), law).Mean.ToArray();
    }

    /// <summary>The variance is that of the curve, linearised in any moving decay, plus those of the common shock and the noise.</summary>
    private double[] Deviations(ModelFit fit, FactorOutlook state, SmallMatrix loadings, int horizon)
    {
        var spread = loadings * SmallMatrix.Leading(state.Covariance, loadings.Columns);
        var shockVariance = fit.Shock?.NextVariance ?? 0;
        for (var step = 1; step < horizon && fit.Shock is { } shock; step++)
        {
            shockVariance = shock.Constant + shock.Persistence * shockVariance;
        }

        var deviations = new double[maturities.Length];
        for (var i = 0; i < deviations.Length; i++)
        {
            var onShock = fit.Shock is null ? 0 : Interpolate(fit.Shock.Loadings, maturities[i]);
            var ofCurve = Math.Max(0, Dense.Dot(spread.Row(i), loadings.Row(i)));
            deviations[i] = Math.Sqrt(ofCurve + onShock * onShock * shockVariance + Interpolate(fit.NoiseVariances, maturities[i]));
        }

        return deviations;
    }

    private T? AtFitted<T>(T?[] byFitted, double maturity)
        where T : class => Array.IndexOf(_fitted, maturity) is >= 0 and var i ? byFitted[i] : null;

    /// <summary>Linear between the nearest fitted maturities that have a value, and flat beyond them.</summary>
    private double Interpolate(double[] byFitted, double maturity)
    {
        int below = -1,
            above = -1;
        for (var i = 0; i < byFitted.Length && above < 0; i++)
        {
            (below, above) =
                double.IsNaN(byFitted[i]) ? (below, above)
                : _fitted[i] < maturity ? (i, above)
                : (below, i);
        }

        return below < 0 || above < 0
            ? byFitted[Math.Max(0, Math.Max(below, above))]
            : double.Lerp(byFitted[below], byFitted[above], (maturity - _fitted[below]) / (_fitted[above] - _fitted[below]));
    }
}
