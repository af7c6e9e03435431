using Grid.Numerics.Algebra;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Regression;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace Grid.Numerics.Families.Affine;

/// <summary>What an affine fit estimates besides its components' own equations, and the likelihood of it all.</summary>
internal sealed class AffineDescription(ModelSpec spec, YieldPanel yields, RegressionFit fit, ComponentState state)
{
    private readonly FactorOutlook _outlook = fit.Fit.Outlooks[0]!;
    private readonly AffinePricing _pricing = fit.Fit.Pricing!;
    private readonly int _size = state.Paths.Length;
    private readonly int _priced = YieldComponents.Count + spec.MacroFactors;

    public IEnumerable<ParameterEstimate> Estimates()
    {
        IEnumerable<ParameterEstimate>[] groups = [Covariances(), MacroEquations(), ShortRate(), PricesOfRisk(), PricingErrors()];
        return groups.SelectMany(group => group);
    }

    /// <summary>That of the state's shocks, which are correlated, and of each maturity's pricing errors.</summary>
    public RegressionLikelihood Likelihood()
    {
        double[] Shocks(int i) =>
            [
                .. Enumerable
                    .Range(0, yields.Months)
                    .Select(t => t == 0 ? double.NaN : state.Paths[i][t] - _outlook.Intercept[i] - Dense.Dot(Motion(i), StateAt(t - 1))),
            ];
        var shocks = RegressionLikelihood.Of([.. Enumerable.Range(0, _priced).Select(Shocks)]);
        return RegressionLikelihood.Sum(state.Components.Complete.Select(i => RegressionLikelihood.Of(fit.Residuals[i])).Append(shocks));
    }

    private static ParameterEstimate Estimate(string name, double value, double error = double.NaN) =>
        new(name, value, error, OnBound: false);

    private double[] StateAt(int month) => Array.ConvertAll(state.Paths, path => path[month]);

    private ReadOnlySpan<double> Motion(int row) => _outlook.Transition.AsSpan(row * _size, _size);

    /// <summary>The name of a state, as seen from the same month or a later one.</summary>
    private string Name(int index, int later = 0)
    {
        if (index < YieldComponents.Count)
        {
            return $"component{index + 1}";
        }

        var (lag, factor) = Math.DivRem(index - YieldComponents.Count, spec.MacroFactors);
        return $"macro{factor + 1}{(lag + later == 0 ? "" : $".lag{lag + later}")}";
    }

    private IEnumerable<ParameterEstimate> Covariances() =>
        from i in Enumerable.Range(0, YieldComponents.Count)
        from j in Enumerable.Range(0, i)
        select Estimate($"{Name(i)}.covariance.{Name(j)}", state.Equations.Dynamics.Noise[i, j]);

    /// <summary>An AR(1) has no constant, and leaves the other coefficients at zero.</summary>
    private IEnumerable<ParameterEstimate> MacroEquations()
    {
        var joint = spec.MacroDynamics == MacroDynamics.Var3;
        for (var i = YieldComponents.Count; i < _priced; i++)
        {
            if (joint)
            {
                yield return Estimate($"{Name(i)}.intercept", _outlook.Intercept[i]);
            }

            foreach (var j in joint ? Enumerable.Range(YieldComponents.Count, _size - YieldComponents.Count) : [i])
            {
                yield return Estimate($"{Name(i)}.on.{Name(j, later: 1)}", _outlook.Transition[i * _size + j]);
            }

            for (var j = YieldComponents.Count; j <= i; j++)
            {
                yield return Estimate(i == j ? $"{Name(i)}.variance" : $"{Name(i)}.covariance.{Name(j)}", _outlook.Noise[i * _size + j]);
            }
        }
    }

    private IEnumerable<ParameterEstimate> ShortRate()
    {
        var months = AffineEstimator.Months(state.Paths, yields.Months);
        var design = new LeastSquares(AffineEstimator.Columns(state.Paths, months)[..(1 + _priced)]);
        var errors = design.StandardErrors(design.Solve(Array.ConvertAll(months, t => yields[t, state.Components.Complete[0]])).Residuals);
        for (var j = 0; j <= _priced; j++)
        {
            yield return Estimate(j == 0 ? "delta0" : $"delta1.{Name(j - 1)}", _pricing.ShortRate[j], errors[j]);
        }
    }

    /// <summary>λ₀ = Σ⁻¹(μ − μ*) and λ₁ = Σ⁻¹(Ψ − Ψ*), where Σ is the lower Cholesky factor of the shocks' covariance.</summary>
    private IEnumerable<ParameterEstimate> PricesOfRisk()
    {
        var premia = Matrix<double>.Build.Dense(_priced, 1 + _priced, (i, j) =>
            j == 0
                ? _outlook.Intercept[i] - _pricing.Intercept[i]
                : _outlook.Transition[i * _size + j - 1] - _pricing.Transition[i * _size + j - 1]
        );
        var covariance = Matrix<double>.Build.Dense(_priced, _priced, (i, j) => _outlook.Noise[i * _size + j]);
        var isRegular = covariance.Evd(Symmetricity.Symmetric).EigenValues[0].Real > 1e-12;
        var prices = isRegular ? covariance.Cholesky().Factor.Solve(premia) : premia * double.NaN;
        for (var j = 0; j <= _priced; j++)
        {
            for (var i = 0; i < _priced; i++)
            {
                yield return Estimate(j == 0 ? $"lambda0.{Name(i)}" : $"lambda1.{Name(i)}.on.{Name(j - 1)}", prices[i, j]);
            }
        }
    }

    private IEnumerable<ParameterEstimate> PricingErrors() =>
        state.Components.Complete.Select(i => Estimate(Invariant($"noise.variance.{yields.Maturities[i]}"), fit.Fit.NoiseVariances[i]));
}
