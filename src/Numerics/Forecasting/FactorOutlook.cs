using Grid.Numerics.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Forecasting;

/// <summary>x(t+1) = c + Φ·x(t) + B·m + η with η ~ N(0, Q), where m holds the macro regressors.</summary>
internal sealed record FactorDynamics(double[] Intercept, SmallMatrix Transition, SmallMatrix MacroLoadings, SmallMatrix Noise)
{
    public FactorDynamics(int states, int regressors)
        : this(new double[states], new(states, states), new(states, regressors), new(states, states)) { }
}

/// <summary>The law of a state at a window's end, and its motion s(t+1) = c + T·s(t) + η from there. Matrices are row-major.</summary>
public sealed record FactorOutlook(double[] Mean, double[] Covariance, double[] Intercept, double[] Transition, double[] Noise)
{
    /// <summary>The law some steps later. Without <paramref name="withCovariance"/> only the mean moves.</summary>
    public FactorOutlook After(int steps, bool withCovariance = true)
    {
        var (mean, covariance, transition) = (Mean, SmallMatrix.Square(Covariance), SmallMatrix.Square(Transition));
        for (var step = 0; step < steps; step++)
        {
            mean = Dense.Along(Dense.Multiply(Transition, mean), 1, Intercept);
            covariance = withCovariance ? transition.Sandwich(covariance) + SmallMatrix.Square(Noise) : covariance;
        }

        return this with
        {
            Mean = mean,
            Covariance = covariance.Values,
        };
    }

    /// <summary>The largest modulus of the transition's eigenvalues; zero if the transition is not finite.</summary>
    internal double LargestRoot() =>
        Transition.All(double.IsFinite)
            ? Matrix<double>.Build.DenseOfRowMajor(Mean.Length, Mean.Length, Transition).Evd().EigenValues.Max(root => root.Magnitude)
            : 0;

    /// <summary>The factors by themselves.</summary>
    internal static FactorOutlook Of(FactorDynamics dynamics, double[] mean, double[]? covariance = null) =>
        new(
            mean,
            covariance ?? new double[mean.Length * mean.Length],
            dynamics.Intercept,
            dynamics.Transition.Values,
            dynamics.Noise.Values
        );

    /// <summary>
    /// The joint outlook of this state and an independent one after it, d, which drives it: s(t+1) gains
    /// <paramref name="onNext"/>·d(t+1) + <paramref name="onCurrent"/>·d(t).
    /// </summary>
    internal FactorOutlook DrivenBy(FactorOutlook driver, SmallMatrix onNext, SmallMatrix onCurrent)
    {
        var own = Mean.Length;
        var size = own + driver.Mean.Length;
        SmallMatrix Blocks(double[] first, SmallMatrix corner, double[] second) => SmallMatrix.Build(size, size, (i, j) => i < own
                    ? (j < own ? first[i * own + j] : corner[i, j - own])
                : j < own ? 0
                : second[(i - own) * (size - own) + j - own]);

        var none = new SmallMatrix(own, size - own);
        var mixing = Blocks(SmallMatrix.Identity(own).Values, onNext, SmallMatrix.Identity(size - own).Values);
        return new(
            [.. Mean, .. driver.Mean],
            Blocks(Covariance, none, driver.Covariance).Values,
            Dense.Multiply(mixing.Values, [.. Intercept, .. driver.Intercept]),
            (mixing * Blocks(Transition, onCurrent, driver.Transition)).Values,
            mixing.Sandwich(Blocks(Noise, none, driver.Noise)).Values
        );
    }
}
