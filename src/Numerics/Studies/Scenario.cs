using Grid.Numerics.Estimation;
using Grid.Numerics.Families;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Joint;
using Grid.Numerics.Models;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Grid.Numerics.Studies;

/// <summary>
/// The law of future curves given some future yields g (Waggoner and Zha 1999). States and yields are jointly normal, so with K = var(g),
/// <code>
/// E[x(t) | g] = E x(t) + C(t)·K⁻¹(g − E g),   var(x(t) | g) = P(t) − C(t)·K⁻¹·C(t)′,   C(t) = cov(x(t), g)
/// </code>
/// A curve that is not linear in its state is linearised at that law, again and again until the law settles.
/// </summary>
internal sealed class Scenario
{
    private const int MostRounds = 200;

    /// <summary>A move of the states that counts as none.</summary>
    private const double Settled = 1e-8;

    private readonly ModelSpec _spec;
    private readonly double[] _fitted;
    private readonly ModelFit _fit;
    private readonly GivenYield[] _given;

    /// <summary>By horizon, the state's law without the path.</summary>
    private readonly FactorOutlook[] _free;

    private readonly Conditioning _on;

    /// <param name="panel">The maturities of the panel that the model was given.</param>
    /// <param name="fit">One that has not failed, and that <see cref="Reaches"/> every given maturity.</param>
    /// <param name="longestHorizon">Of those that will be asked for.</param>
    public Scenario(ModelSpec spec, double[] panel, ModelFit fit, GivenYield[] given, int longestHorizon)
    {
        (_spec, _fitted, _fit, _given) = (spec, spec.FittedOf(panel), fit, given);
        _free = new FactorOutlook[1 + Math.Max(longestHorizon, given.Max(cell => cell.Horizon))];
        for (var horizon = 0; horizon < _free.Length; horizon++)
        {
            _free[horizon] = horizon == 0 ? fit.Outlooks[0]! : _free[horizon - 1].After(1);
        }

        var around = given.Select(cell => cell.Horizon).Distinct().ToDictionary(horizon => horizon, horizon => _free[horizon]);
        _on = Condition(around);
        for (var round = 0; round < MostRounds && !HasSettled; round++)
        {
            // Whole steps can swing from one side of a kink to the other, so later ones are shorter.
            var share = round < 3 ? 1 : 0.3;
            var next = around.ToDictionary(entry => entry.Key, entry => Between(entry.Value, StateAt(entry.Key), share));
            HasSettled = next.All(entry =>
                entry.Value.Mean.Zip(around[entry.Key].Mean).All(pair => Math.Abs(pair.First - pair.Second) < Settled)
            );
            _on = Condition(around = next);
        }
    }

    /// <summary>False if the linearisation kept moving, so that the law is only rough.</summary>
    public bool HasSettled { get; }

    /// <summary>The model's probability of a path at least as far from its own forecast, from (g − E g)′K⁻¹(g − E g) ~ χ².</summary>
    public double Probability => 1 - ChiSquared.CDF(_given.Length, Math.Max(0, _on.Surprise * _on.Weights));

    /// <summary>Whether the model is a state-space model, with one joint law for all months and maturities.</summary>
    public static bool Accepts(ModelSpec spec) => ModelFamilies.Of(spec) is { HasLikelihood: true } or IPricesRisk;

    public static bool Reaches(ModelSpec spec, double[] panel, ModelFit fit, double maturity) =>
        double.IsFinite(new Forecaster(spec, panel, [maturity]).Forecast(fit, 1)!.Deviations![0]);

    /// <summary>A given yield comes back as it was given, without any deviation.</summary>
    public CurveForecast Forecast(double[] maturities, int horizon)
    {
        var (yields, loadings) = Linearise(StateAt(horizon), maturities);
        var (free, deviations) = (Square(_free[horizon].Covariance), new double[maturities.Length]);
        foreach (var (i, maturity) in maturities.Index())
        {
            if (Array.FindIndex(_given, cell => cell.Horizon == horizon && cell.Maturity == maturity) is >= 0 and var given)
            {
                yields[i] = _given[given].Yield;
                continue;
            }

            // The common shock of a month shows in its given yields too.
            var ofErrors = Vector<double>.Build.Dense(_given.Length, g => ErrorCovariance(horizon, maturity, _given[g]));
            var withGiven = loadings.Row(i) * _on.WithStates[horizon] + ofErrors;
            var variance = loadings.Row(i) * free * loadings.Row(i) + ErrorCovariance(horizon, maturity, new(horizon, maturity, 0));
            yields[i] += ofErrors * _on.Weights;
            deviations[i] = Math.Sqrt(Math.Max(0, variance - withGiven * _on.Variance.Solve(withGiven)));
        }

        return new(yields, deviations);
    }

    private static Matrix<double> Square(double[] rowMajor) =>
        Matrix<double>.Build.DenseOfRowMajor((int)Math.Sqrt(rowMajor.Length), (int)Math.Sqrt(rowMajor.Length), rowMajor);

    private static FactorOutlook Between(FactorOutlook from, FactorOutlook to, double share) =>
        to with
        {
            Mean = [.. from.Mean.Zip(to.Mean, (a, b) => double.Lerp(a, b, share))],
            Covariance = [.. from.Covariance.Zip(to.Covariance, (a, b) => double.Lerp(a, b, share))],
        };

    private FactorOutlook StateAt(int horizon)
    {
        var (free, withGiven) = (_free[horizon], _on.WithStates[horizon]);
        return free with
        {
            Mean = (Vector<double>.Build.Dense(free.Mean) + withGiven * _on.Weights).ToArray(),
            Covariance = (Square(free.Covariance) - withGiven * _on.Variance.Solve(withGiven.Transpose())).ToRowMajorArray(),
        };
    }

    /// <param name="around">By horizon of the given yields, the law at which the curve is linearised.</param>
    private Conditioning Condition(Dictionary<int, FactorOutlook> around)
    {
        var (count, transition) = (_given.Length, Square(_free[0].Transition));
        var covariances = Array.ConvertAll(_free, law => Square(law.Covariance));
        var withStates = Array.ConvertAll(_free, law => Matrix<double>.Build.Dense(law.Mean.Length, count));
        var (loadings, surprise) = (new Vector<double>[count], Vector<double>.Build.Dense(count));
        foreach (var (g, (horizon, maturity, yield)) in _given.Index())
        {
            var (expected, slopes) = Linearise(around[horizon], [maturity]);
            var distance = Vector<double>.Build.Dense(_free[horizon].Mean) - Vector<double>.Build.Dense(around[horizon].Mean);
            loadings[g] = slopes.Row(0);
            surprise[g] = yield - expected[0] - loadings[g] * distance;

            // For a yield z′x(s), C(t) is P(t)·(Φ′)ˢ⁻ᵗ·z up to month s, and Φᵗ⁻ˢ·C(s) after it.
            var carried = loadings[g];
            for (var t = horizon; t > 0; t--)
            {
                withStates[t].SetColumn(g, covariances[t] * carried);
                carried = transition.TransposeThisAndMultiply(carried);
            }

            for (var t = horizon + 1; t < _free.Length; t++)
            {
                withStates[t].SetColumn(g, transition * withStates[t - 1].Column(g));
            }
        }

        var variance = Matrix<double>.Build.DenseOfRowVectors(_given.Select((cell, g) => loadings[g] * withStates[cell.Horizon]));
        variance.MapIndexedInplace(
            (g, k, value) => value + ErrorCovariance(_given[g].Horizon, _given[g].Maturity, _given[k]),
            Zeros.Include
        );
        var factor = variance.LU();
        return new(withStates, factor, surprise, factor.Solve(surprise));
    }

    /// <summary>Of two yields' errors around the curve: a month's common shock at its expected variance, and a yield's own noise.</summary>
    private double ErrorCovariance(int horizon, double maturity, GivenYield other)
    {
        if (horizon != other.Horizon)
        {
            return 0;
        }

        var request = new ForecastRequest(_spec, _fitted, [maturity], horizon, WithDeviations: true);
        var noise = maturity == other.Maturity ? request.Interpolate(_fit.NoiseVariances, maturity) : 0;
        if (_fit.Shock is not { } shock)
        {
            return noise;
        }

        var variance = shock.NextVariance;
        for (var step = 1; step < horizon; step++)
        {
            variance = shock.Constant + shock.Persistence * variance;
        }

        return noise + variance * request.Interpolate(shock.Loadings, maturity) * request.Interpolate(shock.Loadings, other.Maturity);
    }

    /// <summary>
    /// The model's yields under a law of the state, and their central differences by its mean, which are exact for a linear curve.
    /// </summary>
    private (double[] Yields, Matrix<double> Loadings) Linearise(FactorOutlook law, double[] maturities)
    {
        const double Step = 1e-4;
        var forecaster = new Forecaster(_spec with { Floor = null }, _fitted, maturities) { WithDeviations = false };
        double[] Yields(int state, double move)
        {
            var moved = law with { Mean = [.. law.Mean.Select((value, j) => j == state ? value + move : value)] };
            return forecaster.Forecast(_fit with { Outlooks = [moved] }, horizon: 0)!.Yields;
        }

        var columns = law.Mean.Select((_, j) => Yields(j, Step).Zip(Yields(j, -Step), (up, down) => (up - down) / (2 * Step)).ToArray());
        return (Yields(0, 0), Matrix<double>.Build.DenseOfColumnArrays(columns));
    }

    /// <summary>C(t) by horizon, K, g − E g, and K⁻¹(g − E g).</summary>
    private sealed record Conditioning(Matrix<double>[] WithStates, LU<double> Variance, Vector<double> Surprise, Vector<double> Weights);
}
