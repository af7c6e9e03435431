using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// The curve β₀ + β₁S + β₂C with a decay λ that is a state, expanded around the predicted state. With E = exp(−λτ), C = S − E,
/// S′ = −C/λ and C′ = S′ + τE, the extended filter's row of loadings for a maturity is [1, S, C, D], with D = β₁S′ + β₂C′.
/// As its sigma points close in, the unscented filter tends to the same with one more term (Gustafsson and Hendeby 2012):
/// <code>
/// b = ½·tr(Hessian·P) = P₁λ·S′ + P₂λ·C′ + ½Pλλ·(β₁S″ + β₂C″),   S″ = (2C/λ − τE)/λ,   C″ = S″ − τ²E
/// </code>
/// The curve's mean gains b and its covariance ζbb′, so the row gains √ζ·b.
/// </summary>
internal sealed unsafe class MovingCurve<T> : LaneCurve<T>
    where T : unmanaged, ILanes<T>
{
    private const int States = 4;

    /// <summary>
    /// The spread ρ²(n + κ) up to which the limit stands in for the sigma points. The error in the curve's moments is of that order.
    /// </summary>
    private const double WidestSpread = 1e-5;

    private readonly MaturityGrid<T> _grid;
    private readonly bool _unscented;
    private readonly double _rootZeta;
    private readonly T* _rates;

    public MovingCurve(FilterShape shape)
        : base(shape.Maturities.Length, ColumnsOf(shape)!.Value)
    {
        (_unscented, _rootZeta) = (shape.Kind == FilterKind.Unscented, Math.Sqrt(shape.Unscented.Zeta));
        _grid = new(shape.Maturities);
        _rates = Memory.Take(shape.Maturities.Length);
        for (nint i = 0; i < Maturities; i++)
        {
            Rows[i * Columns] = T.Of(1);
        }
    }

    /// <summary>The length of a row, or null if the decay is fixed or the filter needs real sigma points.</summary>
    public static int? ColumnsOf(FilterShape shape) =>
        shape.Kind switch
        {
            FilterKind.Extended => shape.AugmentedStates,
            FilterKind.Unscented when shape.Unscented.Zeta >= 0 && shape.Unscented.Spread(shape.AugmentedStates) <= WidestSpread =>
                shape.AugmentedStates + 1,
            _ => null,
        };

    [MethodImpl(Hot)]
    public override void Truncate(in FilterTape<T>.Entry entry) => entry.TruncationSlope = LaneTransition<T>.TruncateDecay(entry.Mean + 3);

    [MethodImpl(Hot)]
    public override void Expand(in FilterTape<T>.Entry entry)
    {
        T* mean = entry.Mean,
            steps = _grid.StepsAt(mean + 3),
            maturities = _grid.Maturities,
            inverseMaturities = _grid.InverseMaturities,
            rates = _rates,
            expected = Expected,
            row = Rows;
        var columns = Columns;
        T scale = T.Of(-1) / mean[3],
            pull = (mean[1] + mean[2]) * scale,
            running = default;
        foreach (var gap in _grid.GapOf)
        {
            running = MaturityGrid<T>.Chain(running, steps[gap]);
            var fading = running + T.Of(1);
            var slope = row[1] = running * *inverseMaturities++ * scale;
            var curvature = row[2] = slope - fading;
            var rate = *rates++ = fading * *maturities++;
            row[3] = T.MulAdd(pull, curvature, mean[2] * rate);
            *expected++ = T.MulAdd(mean[2], curvature, T.MulAdd(mean[1], slope, mean[0]));
            row += columns;
        }

        if (_unscented)
        {
            AddBias(mean, entry.LastRow);
        }
    }

    [MethodImpl(Hot)]
    public override void Reverse(in FilterTape<T>.Entry entry, T* meanAdjoint, T* covarianceAdjoint)
    {
        T* mean = entry.Mean,
            maturities = _grid.Maturities,
            rates = _rates,
            expectedAdjoint = ExpectedAdjoint,
            row = Rows,
            adjoint = RowsAdjoint;
        var byMean = new LaneRow<T, Four>(meanAdjoint);

        // Σ(S̄ + C̄)·C and ΣC̄·τE, and the sums of D̄ against C, τE and τ²E.
        T loadingsOnCurvature = default,
            loadingsOnRate = default,
            onCurvature = default,
            onRate = default,
            onSecondRate = default;
        for (nint i = 0, n = Maturities, columns = Columns; i < n; i++, row += columns, adjoint += columns)
        {
            byMean.Add(expectedAdjoint[i], row);
            var rated = adjoint[3] * rates[i];
            loadingsOnCurvature = T.MulAdd(adjoint[1] + adjoint[2], row[2], loadingsOnCurvature);
            loadingsOnRate = T.MulAdd(adjoint[2], rates[i], loadingsOnRate);
            onCurvature = T.MulAdd(adjoint[3], row[2], onCurvature);
            onRate += rated;
            onSecondRate = T.MulAdd(rated, maturities[i], onSecondRate);
        }

        byMean.Store(meanAdjoint);
        var scale = T.Of(-1) / mean[3];
        var onSlopeRate = onCurvature * scale;
        var onSlopeBend = (onRate + onSlopeRate + onSlopeRate) * scale;
        meanAdjoint[1] += onSlopeRate;
        meanAdjoint[2] += onSlopeRate + onRate;
        meanAdjoint[3] += loadingsOnCurvature * scale + loadingsOnRate + (mean[1] + mean[2]) * onSlopeBend - mean[2] * onSecondRate;
        if (_unscented)
        {
            ReverseBias(mean, entry.LastRow, meanAdjoint, covarianceAdjoint);
        }

        meanAdjoint[3] *= entry.TruncationSlope;
    }

    /// <summary>b, gathered into its multiples of C, τE and τ²E.</summary>
    /// <param name="withDecay">The last row of P.</param>
    [MethodImpl(Hot)]
    private void AddBias(T* mean, T* withDecay)
    {
        T scale = T.Of(-1) / mean[3],
            halfVariance = T.Of(0.5) * withDecay[3],
            bend = halfVariance * (mean[1] + mean[2]) * scale,
            ofCurvature = (withDecay[1] + withDecay[2] + bend + bend) * scale,
            ofRate = withDecay[2] + bend,
            ofSecondRate = -halfVariance * mean[2],
            rootZeta = T.Of(_rootZeta);
        T* maturities = _grid.Maturities,
            rates = _rates,
            expected = Expected,
            row = Rows;
        for (nint i = 0, n = Maturities, columns = Columns; i < n; i++, row += columns)
        {
            var bias = T.MulAdd(ofCurvature, row[2], T.MulAdd(ofSecondRate, maturities[i], ofRate) * rates[i]);
            expected[i] += bias;
            row[States] = rootZeta * bias;
        }
    }

    /// <summary>b moves with the decay by the third derivatives, S‴ = (τ²E − 3S″)/λ and C‴ = S‴ + τ³E.</summary>
    [MethodImpl(Hot)]
    private void ReverseBias(T* mean, T* withDecay, T* meanAdjoint, T* covarianceAdjoint)
    {
        T* maturities = _grid.Maturities,
            rates = _rates,
            expectedAdjoint = ExpectedAdjoint,
            row = Rows,
            adjoint = RowsAdjoint;

        // The sums of b̄ against C, τE, τ²E and τ³E.
        T onCurvature = default,
            onRate = default,
            onSecondRate = default,
            onThirdRate = default,
            rootZeta = T.Of(_rootZeta);
        for (nint i = 0, n = Maturities, columns = Columns; i < n; i++, row += columns, adjoint += columns)
        {
            var biasAdjoint = T.MulAdd(rootZeta, adjoint[States], expectedAdjoint[i]);
            var rated = biasAdjoint * rates[i];
            var ratedTwice = rated * maturities[i];
            onCurvature = T.MulAdd(biasAdjoint, row[2], onCurvature);
            onRate += rated;
            onSecondRate += ratedTwice;
            onThirdRate = T.MulAdd(ratedTwice, maturities[i], onThirdRate);
        }

        // The sums of b̄ against the first, second and third derivatives of S and of C.
        T scale = T.Of(-1) / mean[3],
            half = T.Of(0.5),
            slope1 = onCurvature * scale,
            slope2 = (onRate + slope1 + slope1) * scale,
            slope3 = (T.Of(3) * slope2 - onSecondRate) * scale,
            curvature1 = slope1 + onRate,
            curvature2 = slope2 - onSecondRate,
            curvature3 = slope3 + onThirdRate,
            halfVariance = half * withDecay[3];
        meanAdjoint[1] += halfVariance * slope2;
        meanAdjoint[2] += halfVariance * curvature2;
        meanAdjoint[3] += withDecay[1] * slope2 + withDecay[2] * curvature2 + halfVariance * (mean[1] * slope3 + mean[2] * curvature3);
        covarianceAdjoint[1 * States + 3] += half * slope1;
        covarianceAdjoint[3 * States + 1] += half * slope1;
        covarianceAdjoint[2 * States + 3] += half * curvature1;
        covarianceAdjoint[3 * States + 2] += half * curvature1;
        covarianceAdjoint[3 * States + 3] += half * (mean[1] * slope2 + mean[2] * curvature2);
    }
}
