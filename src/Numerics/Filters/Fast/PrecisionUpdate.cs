using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// The update for a few states whose P has full rank. The innovation is v = Hu + ε in the terms of <see cref="LaneCurve{T}"/>,
/// and u has the precision Π = diag(P⁻¹, I). With W = diag(1/R), zero at missing yields:
/// <code>
/// A = Π + H′WH,   u | v ~ N(δ, S) with S = A⁻¹ and δ = S·H′Wv,   e = v − Hδ
/// −2·log density = log|P| + log|A| + e′We + δ′Πδ + Σ log 2πR
/// </code>
/// </summary>
internal sealed unsafe class PrecisionUpdate<T, TStates, TColumns> : LaneUpdate<T>
    where T : unmanaged, ILanes<T>
    where TStates : struct, ISize
    where TColumns : struct, ISize
{
    /// <summary>Each variance in P is raised by this share and this amount, so that even a singular P has an inverse.</summary>
    private const double RelativeRidge = 1e-13,
        AbsoluteRidge = 1e-24;

    private readonly nint _maturities;
    private readonly LaneCurve<T> _curve;
    private readonly LaneNoise<T> _noise;
    private readonly T* _weights;
    private readonly T* _innovations;
    private readonly T* _pull;
    private readonly T* _spread;
    private readonly T* _product;

    public PrecisionUpdate(FilterShape shape, LaneCurve<T> curve, T* system, T* gradient, LaneNoise<T> noise)
        : base(shape, system, gradient)
    {
        (_maturities, _curve, _noise) = (shape.Maturities.Length, curve, noise);
        _weights = Memory.Take(shape.Maturities.Length);
        _innovations = Memory.Take(shape.Maturities.Length);
        _pull = Memory.Take(TColumns.Value);
        _spread = Memory.Take(TColumns.Value * TColumns.Value);
        _product = Memory.Take(TStates.Value * TStates.Value);
    }

    public override int Columns => TColumns.Value;

    [MethodImpl(Hot)]
    public override T Filter(in FilterTape<T>.Entry entry, T* yields, T* predictedMean, T* predictedCovariance)
    {
        T* mean = entry.Mean,
            precision = entry.Precision,
            shift = entry.Shift,
            covariance = entry.ShiftCovariance;
        new LaneRow<T, TStates>(predictedMean).Store(mean);
        new LaneRow<T, TStates>(predictedCovariance + (TStates.Value - 1) * TStates.Value).Store(entry.LastRow);
        _curve.Truncate(entry);
        var determinant = InvertPrior(predictedCovariance, precision);
        Observe(entry, yields);
        Inform(precision, covariance, shift);
        determinant *= LaneSweep.Invert<T, TColumns>(covariance, shift);

        var state = new LaneRow<T, TStates>(mean);
        state.Add(T.Of(1), shift);
        state.Store(entry.State);
        var filtered = entry.Covariance;
        for (nint j = 0; j < TStates.Value; j++)
        {
            new LaneRow<T, TStates>(covariance + j * TColumns.Value).Store(filtered + j * TStates.Value);
        }

        return T.Of(-0.5) * (Quadratic(precision, shift) + T.Log(determinant));
    }

    /// <summary>
    /// With ω the month's weight, g = S·δ̄ and M = −2Ā = 2S·S̄·S + ωS.
    /// δ minimises the quadratic term, which so has no derivative through it.
    /// </summary>
    [MethodImpl(Hot)]
    public override void Reverse(in FilterTape<T>.Entry entry, T* yields, T weight, T* meanAdjoint, T* covarianceAdjoint)
    {
        var last = TColumns.Value - 1;
        var covariance = entry.ShiftCovariance;
        var shockAdjoint = Shock is null ? default : Shock.ReverseVariance(entry.ShockVariance, entry.Shift[last]);
        var pull = LaneRow<T, TColumns>.Product<TStates>(meanAdjoint, covariance, TColumns.Value);
        pull.Add(shockAdjoint, covariance + last * TColumns.Value);
        pull.Store(_pull);
        Spread(covariance, covarianceAdjoint, weight);
        ReversePrior(entry.Precision, entry.Shift, weight, covarianceAdjoint);
        Observe(entry, yields);
        ReverseMaturities(entry.Shift, weight);
        Shock?.ReverseColumn(entry.ShockVariance, _curve.RowsAdjoint + last, TColumns.Value);
        _curve.Reverse(entry, meanAdjoint, covarianceAdjoint);
    }

    /// <summary>Writes P⁻¹ and returns |P|.</summary>
    [MethodImpl(Hot)]
    private static T InvertPrior(T* lower, T* precision)
    {
        // Each row also goes into its column, where the later rows overwrite what it brought from above the diagonal.
        for (nint j = 0; j < TStates.Value; j++)
        {
            var row = new LaneRow<T, TStates>(lower + j * TStates.Value);
            row.Store(precision + j * TStates.Value);
            row.Store(precision + j, TStates.Value);
            precision[j * (TStates.Value + 1)] = T.MulAdd(lower[j * (TStates.Value + 1)], T.Of(1 + RelativeRidge), T.Of(AbsoluteRidge));
        }

        return LaneSweep.Invert<T, TStates>(precision, null);
    }

    /// <summary>Writes H, W and v.</summary>
    [MethodImpl(Hot)]
    private void Observe(in FilterTape<T>.Entry entry, T* yields)
    {
        _curve.Expand(entry);
        Shock?.WriteColumn(entry.ShockVariance, _curve.Rows + TColumns.Value - 1, TColumns.Value);
        T* weights = _weights,
            innovations = _innovations,
            precisions = _noise.Precisions,
            expected = _curve.Expected;
        for (nint i = 0, n = _maturities; i < n; i++)
        {
            var yield = yields[i];
            weights[i] = LaneNoise<T>.IfSeen(yield, precisions[i]);
            innovations[i] = LaneNoise<T>.IfSeen(yield, yield - expected[i]);
        }
    }

    /// <summary>Writes A and H′Wv.</summary>
    [MethodImpl(Hot)]
    private void Inform(T* precision, T* information, T* score)
    {
        InformRow<One>(information);
        InformRow<Two>(information);
        InformRow<Three>(information);
        InformRow<Four>(information);
        if (TColumns.Value >= Five.Value)
        {
            InformRow<Five>(information);
        }

        if (TColumns.Value >= Six.Value)
        {
            InformRow<Six>(information);
        }

        WeightedSum<TColumns>(_innovations, 1).Store(score);
        for (nint j = 0; j < TStates.Value; j++)
        {
            new LaneRow<T, TStates>(precision + j * TStates.Value).AddTo(information + j * TColumns.Value, T.Of(1));
        }

        for (nint j = TStates.Value; j < TColumns.Value; j++)
        {
            information[j * (TColumns.Value + 1)] += T.Of(1);
        }
    }

    /// <summary>Writes a row of H′WH as far as the diagonal, and its mirror image.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private void InformRow<TLength>(T* information)
        where TLength : struct, ISize
    {
        var j = TLength.Value - 1;
        var row = WeightedSum<TLength>(_curve.Rows + j, TColumns.Value);
        row.Store(information + j * TColumns.Value);
        row.Store(information + j, TColumns.Value);
    }

    /// <summary>The first elements of H′Wx, for an x whose elements lie a step apart.</summary>
    [MethodImpl(Inline)]
    private LaneRow<T, TLength> WeightedSum<TLength>(T* x, nint step)
        where TLength : struct, ISize
    {
        LaneRow<T, TLength> sum = default;
        for (T* weight = _weights, end = weight + _maturities, row = _curve.Rows; weight < end; weight++, row += TColumns.Value, x += step)
        {
            sum.Add(*weight * *x, row);
        }

        return sum;
    }

    /// <summary>e′We + δ′Πδ. The residual is taken after the update, so that this stays accurate as a variance R goes to zero.</summary>
    [MethodImpl(Hot)]
    private T Quadratic(T* precision, T* shift)
    {
        var sum = LaneRow<T, TStates>.Product(shift, precision).Dot(shift);
        for (nint j = TStates.Value; j < TColumns.Value; j++)
        {
            sum = T.MulAdd(shift[j], shift[j], sum);
        }

        var delta = new LaneRow<T, TColumns>(shift);
        T* weights = _weights,
            innovations = _innovations,
            row = _curve.Rows;
        for (nint i = 0, n = _maturities; i < n; i++, row += TColumns.Value)
        {
            var residual = innovations[i] - delta.Dot(row);
            sum = T.MulAdd(residual * weights[i], residual, sum);
        }

        return sum;
    }

    /// <summary>Writes M. Only the states' block of S has an adjoint, V̄.</summary>
    [MethodImpl(Hot)]
    private void Spread(T* covariance, T* covarianceAdjoint, T weight)
    {
        T* product = _product,
            spread = _spread;
        for (nint j = 0; j < TColumns.Value; j++, spread += TColumns.Value)
        {
            var row = covariance + j * TColumns.Value;
            var carried = LaneRow<T, TStates>.Product(row, covarianceAdjoint);
            carried.Scale(T.Of(2));
            carried.Store(product);
            var sum = LaneRow<T, TColumns>.Product<TStates>(product, covariance, TColumns.Value);
            sum.Add(weight, row);
            sum.Store(spread);
        }
    }

    /// <summary>P̄ = ½(P⁻¹·(M + gδ′ + δg′ + ωδδ′)·P⁻¹ − ωP⁻¹), over the states.</summary>
    [MethodImpl(Hot)]
    private void ReversePrior(T* precision, T* shift, T weight, T* covarianceAdjoint)
    {
        T* product = _product,
            pull = _pull;
        for (nint j = 0; j < TStates.Value; j++)
        {
            var inner = new LaneRow<T, TStates>(_spread + j * TColumns.Value);
            inner.Add(T.MulAdd(weight, shift[j], pull[j]), shift);
            inner.Add(shift[j], pull);
            inner.Store(covarianceAdjoint);
            LaneRow<T, TStates>.Product(covarianceAdjoint, precision).Store(product + j * TStates.Value);
        }

        // Rounding leaves the product a little lopsided, so each row goes into its column too.
        for (nint j = 0; j < TStates.Value; j++)
        {
            var row = LaneRow<T, TStates>.Product(precision + j * TStates.Value, product);
            row.Add(-weight, precision + j * TStates.Value);
            row.Scale(T.Of(0.5));
            row.Store(covarianceAdjoint + j * TStates.Value);
            row.Store(covarianceAdjoint + j, TStates.Value);
        }
    }

    /// <summary>For each row h of H: v̄ = w(h′g − ωe), h̄ = w(e·g − Mh) − v̄δ and w̄ = e·h′g − ½(h′Mh + ωe²).</summary>
    [MethodImpl(Hot)]
    private void ReverseMaturities(T* shift, T weight)
    {
        T* pull = _pull,
            spread = _spread,
            weights = _weights,
            innovations = _innovations,
            expectedAdjoints = _curve.ExpectedAdjoint,
            precisionsAdjoint = _noise.PrecisionsAdjoint,
            row = _curve.Rows,
            rowAdjoint = _curve.RowsAdjoint;
        for (nint i = 0, n = _maturities; i < n; i++, row += TColumns.Value, rowAdjoint += TColumns.Value)
        {
            var loadings = new LaneRow<T, TColumns>(row);
            T precision = weights[i],
                projection = loadings.Dot(pull),
                residual = innovations[i] - loadings.Dot(shift),
                weighted = weight * residual;
            var adjoint = LaneRow<T, TColumns>.Product(row, spread);
            var precisionAdjoint = T.MulAdd(T.MulAdd(weighted, residual, adjoint.Dot(row)), T.Of(-0.5), projection * residual);
            precisionsAdjoint[i] += T.IfGreater(precision, default, precisionAdjoint, default);
            var expectedAdjoint = expectedAdjoints[i] = precision * (weighted - projection);
            adjoint.Scale(-precision);
            adjoint.Add(precision * residual, pull);
            adjoint.Add(expectedAdjoint, shift);
            adjoint.Store(rowAdjoint);
        }
    }
}
