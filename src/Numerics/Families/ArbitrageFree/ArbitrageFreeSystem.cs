using Grid.Numerics.Algebra;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Models;
using static Grid.Numerics.Families.ArbitrageFree.ArbitrageFreeCurve;

namespace Grid.Numerics.Families.ArbitrageFree;

/// <summary>
/// An <see cref="ArbitrageFreeCurve"/> seen once a month, as a system for the Kalman filter. With k = κ(i) + κ(j),
/// <code>
/// Φ(i) = exp(−κ(i)/12),   c = (1 − Φ)θ,   P(i, j) = Ω(i, j)/k,   Q(i, j) = P(i, j)·(1 − Φ(i)Φ(j))
/// </code>
/// where N(θ, P) is the stationary law that the filter starts from.
/// A fourth state is the constant 1, whose loadings are the convexity terms.
/// </summary>
/// <param name="unit">The yields' <see cref="YieldScale"/>. It sets floors and large moves, and is no part of the system.</param>
internal sealed class ArbitrageFreeSystem(ModelSpec spec, double[] maturities, double unit = 1) : IParametrisedSystem
{
    private const int Constant = Factors;
    private const int States = Factors + 1;
    private const double MonthsInYear = 12;

    private readonly bool _correlated = spec.Covariance == Covariance.Full;
    private readonly bool _commonNoise = spec.Noise == Noise.Common;
    private readonly bool _freeDecay = spec.DecayKind == DecayKind.Estimated;

    public static string[] StateNames { get; } = [.. ArbitrageFreeCurve.Shape.Terms.Select(term => term.Name)];

    public FilterShape Shape { get; } =
        new(FilterKind.Kalman, maturities, States) { DiagonalTransition = true, FreeLoadings = true };

    public double Unit => unit;

    public int CurveFactors => Factors;

    public IReadOnlyList<string> ParameterNames =>
        [
            .. StateNames.Select(name => $"{name}.mean"),
            .. StateNames.Select(name => $"{name}.reversion"),
            .. _correlated ? SymmetricMatrix.Names(StateNames) : StateNames.Select(name => $"{name}.variance"),
            .. _commonNoise ? ["noise.variance"] : maturities.Select(maturity => FormattableString.Invariant($"noise.variance.{maturity}")),
            .. Enumerable.Repeat("decay", _freeDecay ? 1 : 0),
        ];

    public ParameterLayout Layout =>
        field ??= new([
            .. Enumerable.Repeat(new Unbounded(5 * unit), Factors),
            .. Enumerable.Repeat(new Reversion(), Factors),
            .. _correlated
                ? [new CovarianceMatrix(Factors, unit)]
                : Enumerable.Repeat<Constraint>(new Variance(unit, CovarianceMatrix.Floor * unit * unit), Factors),
            .. Enumerable.Repeat(Variance.OfNoise(unit), _commonNoise ? 1 : maturities.Length),
            .. Enumerable.Repeat(new DecaysInRange(spec.DecayRange, 1), _freeDecay ? 1 : 0),
        ]);

    private int FirstNoise => 2 * Factors + (_correlated ? Factors * (Factors + 1) / 2 : Factors);

    public ArbitrageFreeCurve CurveAt(double[] parameters)
    {
        var shocks = parameters[(2 * Factors)..FirstNoise];
        return new(
            parameters[..Factors],
            parameters[Factors..(2 * Factors)],
            _correlated ? SymmetricMatrix.Unpack(shocks, Factors) : SmallMatrix.Build(Factors, Factors, (i, j) => i == j ? shocks[i] : 0),
            _freeDecay ? parameters[^1] : spec.Decay
        );
    }

    /// <param name="noise">By maturity.</param>
    public double[] ParametersOf(ArbitrageFreeCurve curve, double[] noise) =>
        [
            .. curve.Means,
            .. curve.Reversions,
            .. _correlated ? SymmetricMatrix.Pack(curve.Covariance) : Diagonal(curve.Covariance),
            .. _commonNoise ? [noise.Average()] : noise,
            .. Enumerable.Repeat(curve.Decay, _freeDecay ? 1 : 0),
        ];

    public StateSpaceSystem SystemAt(double[] parameters) => Write(parameters, new(Shape));

    public StateSpaceSystem Write(double[] parameters, StateSpaceSystem system)
    {
        var curve = CurveAt(parameters);
        var persistence = Persistence(curve);
        for (var i = 0; i < Factors; i++)
        {
            system.Transition[i * States + i] = persistence[i];
            system.Intercept[i] = (1 - persistence[i]) * curve.Means[i];
            system.InitialMean[i] = curve.Means[i];
            for (var j = 0; j < Factors; j++)
            {
                var stationary = curve.Covariance[i, j] / (curve.Reversions[i] + curve.Reversions[j]);
                system.InitialCovariance[i * States + j] = stationary;
                system.StateCovariance[i * States + j] = stationary * (1 - persistence[i] * persistence[j]);
            }
        }

        system.Intercept[Constant] = system.InitialMean[Constant] = 1;
        var rows = curve.Rows(maturities);
        for (var i = 0; i < rows.Length; i++)
        {
            system.MeasurementVariances[i] = parameters[FirstNoise + (_commonNoise ? 0 : i)];
            system.Loadings[Constant * rows.Length + i] = rows[i][0];
            for (var j = 0; j < Factors; j++)
            {
                system.Loadings[j * rows.Length + i] = rows[i][1 + j];
            }
        }

        return system;
    }

    public double[] PullBack(double[] parameters, StateSpaceSystem system, StateSpaceSystem gradient)
    {
        var curve = CurveAt(parameters);
        var (byMeans, byReversions, byCovariance) = PullBackDynamics(curve, gradient);
        var byDecay = PullBackLoadings(curve, gradient, byCovariance);
        var byNoise = gradient.MeasurementVariances.ToArray();
        return
        [
            .. byMeans,
            .. byReversions,
            .. _correlated ? SymmetricMatrix.PackGradient(byCovariance) : Diagonal(byCovariance),
            .. _commonNoise ? [byNoise.Sum()] : byNoise,
            .. Enumerable.Repeat(byDecay, _freeDecay ? 1 : 0),
        ];
    }

    private static double[] Persistence(ArbitrageFreeCurve curve) =>
        Array.ConvertAll(curve.Reversions, rate => Math.Exp(-rate / MonthsInYear));

    private static double[] Diagonal(SmallMatrix matrix) => [matrix[0, 0], matrix[1, 1], matrix[2, 2]];

    private static (double[] Means, double[] Reversions, SmallMatrix Covariance) PullBackDynamics(
        ArbitrageFreeCurve curve,
        StateSpaceSystem gradient
    )
    {
        var persistence = Persistence(curve);
        var (byMeans, byReversions, byCovariance) = (new double[Factors], new double[Factors], new SmallMatrix(Factors, Factors));
        for (var i = 0; i < Factors; i++)
        {
            byMeans[i] = gradient.InitialMean[i] + (1 - persistence[i]) * gradient.Intercept[i];
            var byPersistence = gradient.Transition[i * States + i] - curve.Means[i] * gradient.Intercept[i];
            byReversions[i] -= byPersistence * persistence[i] / MonthsInYear;
            for (var j = 0; j < Factors; j++)
            {
                var sum = curve.Reversions[i] + curve.Reversions[j];
                var lasting = persistence[i] * persistence[j];
                var byShocks = gradient.StateCovariance[i * States + j];
                var byStationary = gradient.InitialCovariance[i * States + j] + (1 - lasting) * byShocks;
                var bySum = curve.Covariance[i, j] / sum * (byShocks * lasting / MonthsInYear - byStationary / sum);
                byCovariance[i, j] = byStationary / sum;
                byReversions[i] += bySum;
                byReversions[j] += bySum;
            }
        }

        return (byMeans, byReversions, byCovariance);
    }

    /// <summary>Adds to the gradient by Ω, and returns that by the decay.</summary>
    private double PullBackLoadings(ArbitrageFreeCurve curve, StateSpaceSystem gradient, SmallMatrix byCovariance)
    {
        var count = maturities.Length;
        var byDecay = 0.0;
        var loadings = ArbitrageFreeCurve.Shape.Loadings([curve.Decay], maturities);
        foreach (var (j, derivatives) in ArbitrageFreeCurve.Shape.Derivatives([curve.Decay], maturities).Index())
        {
            byDecay += Dense.Dot(derivatives, gradient.Loadings.Slice(j * count, count));
        }

        for (var i = 0; i < count; i++)
        {
            var byTerm = gradient.Loadings[Constant * count + i];
            var weights = Convexity.Weights(curve.Decay, maturities[i]).Values;
            var term = Dense.Dot(curve.Covariance.Values, weights);
            double[] row = [loadings[0][i], loadings[1][i], loadings[2][i]];
            Dense.AddScaled(byCovariance.Values, byTerm, weights);
            byDecay += byTerm * Convexity.ByDecay(curve.Decay, maturities[i], curve.Covariance, row, term);
        }

        return byDecay;
    }
}
