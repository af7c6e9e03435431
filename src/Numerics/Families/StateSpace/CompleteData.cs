using Grid.Numerics.Algebra;
using Grid.Numerics.Filters;

namespace Grid.Numerics.Families.StateSpace;

/// <summary>
/// The E-step: sums of the smoothed states' moments, from which the expected log likelihood of yields, states and regimes together
/// follows for any system (Yeh 2019, equations 14 and 19).
/// </summary>
internal sealed class CompleteData
{
    private readonly int _states;
    private readonly int _regressors;

    // Moments of (x(t+1), 1, regime(t+1), x(t), macro), of (first state, 1, its regime), and for each maturity of (yield, x).
    private readonly SmallMatrix _moves;
    private readonly SmallMatrix _start;
    private readonly SmallMatrix[] _yields;
    private readonly double[] _counts;
    private readonly double[,] _regimeMoves = new double[2, 2];

    public CompleteData(StateSpaceSystem system, Observations window, FilteredMonth[] filtered)
    {
        (_states, _regressors) = (system.Shape.States, system.Shape.MacroFactors);
        _moves = new(2 * _states + 2 + _regressors, 2 * _states + 2 + _regressors);
        _start = new(_states + 2, _states + 2);
        _yields = Array.ConvertAll(window.Yields.Maturities, _ => new SmallMatrix(1 + _states, 1 + _states));
        _counts = new double[_yields.Length];
        foreach (
            var (t, laws) in KimSmoother
                .Smooth(system, window, filtered, move => Add(move, window, system.Shape.TwoRegimes ? -1 : 0))
                .Index()
        )
        {
            Add(RegimeLaw.Mix(laws), window.Yields.Row(window.Yields.First + t));
        }
    }

    /// <summary>The expected log likelihood, but for a constant. Its gradient goes into <paramref name="gradient"/>.</summary>
    public double Evaluate(StateSpaceSystem system, StateSpaceSystem gradient) =>
        OfYields(system, gradient)
        + OfMoves(system, gradient)
        + OfStart(system, gradient)
        + (system.Shape.TwoRegimes ? OfRegimes(system, gradient) : 0);

    private static void AddSquare(SmallMatrix sums, double weight, ReadOnlySpan<double> vector)
    {
        for (var row = 0; row < vector.Length; row++)
        {
            Dense.AddScaled(sums.Row(row), weight * vector[row], vector);
        }
    }

    /// <summary>
    /// For residuals Dw with covariance Σ and moments M = Σww′ over n terms: −(n·log|Σ| + tr Σ⁻¹DMD′)/2, and its derivatives
    /// by the coefficients in D = [I, −coefficients] and by Σ.
    /// </summary>
    private static (double Value, SmallMatrix ByCoefficients, SmallMatrix ByCovariance) Normal(
        SmallMatrix residual,
        SmallMatrix moments,
        double count,
        SmallMatrix covariance
    )
    {
        var precision = covariance.Solve(SmallMatrix.Identity(covariance.Rows), out var logDeterminant);
        var squares = residual.Sandwich(moments);
        return (
            -(count * logDeterminant + Dense.Dot(precision.Values, squares.Values)) / 2,
            precision * residual * moments,
            0.5 * (precision.Sandwich(squares) - count * precision)
        );
    }

    private void AddBlock(SmallMatrix sums, int row, int column, double weight, double[] block)
    {
        for (var i = 0; i < _states; i++)
        {
            Dense.AddScaled(sums.Row(row + i).Slice(column, _states), weight, block.AsSpan(i * _states, _states));
        }
    }

    private void Add(SmoothedMove move, Observations window, int firstMonth)
    {
        var weight = move.Before.Probability;
        var before = _states + 2;
        AddSquare(_moves, weight, [.. move.After.Mean, 1, move.To, .. move.Before.Mean, .. window.RegressorsOf(move.Month)]);
        AddBlock(_moves, 0, 0, weight, move.After.Covariance);
        AddBlock(_moves, before, before, weight, move.Before.Covariance);
        AddBlock(_moves, before, 0, weight, move.Cross.Values);
        AddBlock(_moves, 0, before, weight, move.Cross.Transposed().Values);
        _regimeMoves[move.From, move.To] += weight;
        if (move.Month == firstMonth)
        {
            AddSquare(_start, weight, [.. move.Before.Mean, 1, move.From]);
            AddBlock(_start, 0, 0, weight, move.Before.Covariance);
        }
    }

    private void Add(RegimeLaw state, ReadOnlySpan<double> yields)
    {
        for (var i = 0; i < yields.Length; i++)
        {
            if (!double.IsNaN(yields[i]))
            {
                AddSquare(_yields[i], 1, [yields[i], .. state.Mean]);
                AddBlock(_yields[i], 1, 1, 1, state.Covariance);
                _counts[i]++;
            }
        }
    }

    private double OfYields(StateSpaceSystem system, StateSpaceSystem gradient)
    {
        var total = 0.0;
        var residual = new double[1 + _states];
        residual[0] = 1;
        for (var i = 0; i < _yields.Length; i++)
        {
            for (var j = 0; j < _states; j++)
            {
                residual[1 + j] = -system.Loadings[j * _yields.Length + i];
            }

            var products = Dense.Multiply(_yields[i].Values, residual);
            var variance = system.MeasurementVariances[i];
            var scaledSquares = Dense.Dot(products, residual) / variance;
            total -= (_counts[i] * Math.Log(variance) + scaledSquares) / 2;
            gradient.MeasurementVariances[i] = (scaledSquares - _counts[i]) / (2 * variance);
            for (var j = 0; j < _states; j++)
            {
                gradient.Loadings[j * _yields.Length + i] = products[1 + j] / variance;
            }
        }

        return total;
    }

    private double OfMoves(StateSpaceSystem system, StateSpaceSystem gradient)
    {
        var k = _states;
        var residual = Residual(_moves.Rows, system.Intercept, system.RegimeShift);
        for (var i = 0; i < k; i++)
        {
            Dense.AddScaled(residual.Row(i).Slice(k + 2, k), -1, system.Transition.Slice(i * k, k));
            Dense.AddScaled(residual.Row(i)[(2 * k + 2)..], -1, system.MacroLoadings.Slice(i * _regressors, _regressors));
        }

        var (value, byCoefficients, byCovariance) = Normal(residual, _moves, _moves[k, k], SmallMatrix.Leading(system.StateCovariance, k));
        byCovariance.CopyInto(gradient.StateCovariance);
        Unpack(byCoefficients, gradient.Intercept, gradient.RegimeShift);
        for (var i = 0; i < k; i++)
        {
            byCoefficients.Row(i).Slice(k + 2, k).CopyTo(gradient.Transition[(i * k)..]);
            byCoefficients.Row(i)[(2 * k + 2)..].CopyTo(gradient.MacroLoadings[(i * _regressors)..]);
        }

        return value;
    }

    private double OfStart(StateSpaceSystem system, StateSpaceSystem gradient)
    {
        var residual = Residual(_start.Rows, system.InitialMean, system.RegimeInitialShift);
        var (value, byCoefficients, byCovariance) = Normal(residual, _start, 1, SmallMatrix.Leading(system.InitialCovariance, _states));
        byCovariance.CopyInto(gradient.InitialCovariance);
        Unpack(byCoefficients, gradient.InitialMean, gradient.RegimeInitialShift);
        return value;
    }

    private double OfRegimes(StateSpaceSystem system, StateSpaceSystem gradient)
    {
        var leaving = 2 - system.Stay[0] - system.Stay[1];
        var total = -Math.Log(leaving);
        var startsInSecond = _start[_states + 1, _states + 1];
        for (var i = 0; i < 2; i++)
        {
            // The ergodic probability of the other regime is this one's probability of leaving, over the sum of both.
            var (stay, stays, leaves) = (
                system.Stay[i],
                _regimeMoves[i, i],
                _regimeMoves[i, 1 - i] + (i == 0 ? startsInSecond : 1 - startsInSecond)
            );
            total += stays * Math.Log(stay) + leaves * Math.Log(1 - stay);
            gradient.Stay[i] = stays / stay - leaves / (1 - stay) + 1 / leaving;
        }

        return total;
    }

    /// <summary>[I, −constant, −shift, 0].</summary>
    private SmallMatrix Residual(int width, ReadOnlySpan<double> constant, ReadOnlySpan<double> shift)
    {
        var residual = new SmallMatrix(_states, width);
        for (var i = 0; i < _states; i++)
        {
            (residual[i, i], residual[i, _states], residual[i, _states + 1]) = (1, -constant[i], shift.IsEmpty ? 0 : -shift[i]);
        }

        return residual;
    }

    private void Unpack(SmallMatrix byCoefficients, Span<double> byConstant, Span<double> byShift)
    {
        for (var i = 0; i < _states; i++)
        {
            byConstant[i] = byCoefficients[i, _states];
        }

        for (var i = 0; i < byShift.Length; i++)
        {
            byShift[i] = byCoefficients[i, _states + 1];
        }
    }
}
