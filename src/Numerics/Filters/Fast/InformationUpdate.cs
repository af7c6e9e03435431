using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// Conditions u ~ N(0, I) on the innovation v = Z·u + ε without forming its N × N covariance. With W = diag(1/R), zero at missing yields:
/// <code>
/// A = I + Z′WZ,   u | v ~ N(δ, S) with S = A⁻¹ and δ = S·Z′Wv,   e = v − Zδ
/// −2·log density = log|A| + e′We + δ′δ + Σ log 2πR
/// </code>
/// The residual e is taken after the update, so that the quadratic term stays accurate as a variance R goes to zero.
/// </summary>
internal sealed unsafe class InformationUpdate<T>
    where T : unmanaged, ILanes<T>
{
    private readonly LaneBuffer<T> _memory = new();
    private readonly nint _maturities;
    private readonly nint _size;
    private readonly LaneNoise<T> _noise;
    private readonly T* _weights;
    private readonly T* _innovations;
    private readonly T* _weighted;
    private readonly T* _information;
    private readonly T* _root;
    private readonly T* _inverseDiagonal;
    private readonly T* _pull;

    public InformationUpdate(int maturities, int size, LaneNoise<T> noise)
    {
        (_maturities, _size, _noise) = (maturities, size, noise);
        Expected = _memory.Take(maturities);
        ExpectedAdjoint = _memory.Take(maturities);
        Columns = _memory.Take(size * maturities);
        ColumnsAdjoint = _memory.Take(size * maturities);
        _weights = _memory.Take(maturities);
        _innovations = _memory.Take(maturities);
        _weighted = _memory.Take(size * maturities);
        _information = _memory.Take(size * size);
        _root = _memory.Take(size * size);
        _inverseDiagonal = _memory.Take(size);
        _pull = _memory.Take(size);
    }

    public T* Expected { get; }

    public T* ExpectedAdjoint { get; }

    /// <summary>Z, column after column.</summary>
    public T* Columns { get; }

    public T* ColumnsAdjoint { get; }

    /// <summary>Writes δ and S, and returns the log density without its Σ log 2πR.</summary>
    [MethodImpl(Hot)]
    public T Condition(T* yields, T* shift, T* covariance)
    {
        nint n = _maturities,
            k = _size;
        Observe(yields);
        for (nint j = 0; j < k; j++)
        {
            T* column = Columns + j * n,
                weighted = _weighted + j * n,
                weights = _weights;
            for (nint i = 0; i < n; i++)
            {
                weighted[i] = column[i] * weights[i];
            }
        }

        new LaneMatrix<T>(shift, 1).SetProduct(new(_weighted, n), new(_innovations, 1), k, n, 1);
        new LaneMatrix<T>(_information, k).SetProduct(new(_weighted, n), new(Columns, 1, n), k, n, k, lowerOnly: true);
        for (nint j = 0; j < k; j++)
        {
            _information[j * k + j] += T.Of(1);
        }

        // δ comes from the factor, not from S: the rounding of an explicit inverse would be multiplied by 1/R.
        LaneCholesky.Factor(_information, _root, _inverseDiagonal, k);
        LaneCholesky.Solve(_root, _inverseDiagonal, shift, k);
        LaneCholesky.Invert(_root, _inverseDiagonal, covariance, k);
        new LaneMatrix<T>(_weighted, n).SetProduct(new(shift, k), new(Columns, n), 1, k, n);

        T quadratic = Dot(shift, shift, k),
            inverseRootDeterminant = T.Of(1);
        T* fit = _weighted,
            innovations = _innovations,
            precisions = _weights;
        for (nint i = 0; i < n; i++)
        {
            var residual = innovations[i] - fit[i];
            quadratic = T.MulAdd(residual * precisions[i], residual, quadratic);
        }

        for (nint j = 0; j < k; j++)
        {
            inverseRootDeterminant *= _inverseDiagonal[j];
        }

        return T.MulAdd(quadratic, T.Of(-0.5), T.Log(inverseRootDeterminant));
    }

    /// <summary>
    /// Runs <see cref="Condition"/> backwards. With ω the month's weight, g = S·δ̄ and Ā = −S·S̄·S − ωS/2, at each maturity
    /// <code>
    /// v̄ = w(z′g − ωe),   z̄ = w(2Āz + e·g) − v̄δ,   w̄ = z′Āz + e(z′g − ωe/2)
    /// </code>
    /// δ minimises the quadratic term, so that term has no derivative through it.
    /// </summary>
    /// <param name="covarianceAdjoint">S̄ for the first <paramref name="states"/> elements of u; the others have none.</param>
    [MethodImpl(Hot)]
    public void Reverse(T* yields, T weight, T* shift, T* covariance, T* shiftAdjoint, T* covarianceAdjoint, nint states)
    {
        nint n = _maturities,
            k = _size;
        Observe(yields);

        // _information becomes −2Ā, and ColumnsAdjoint −2Āz.
        var posterior = new LaneMatrix<T>(covariance, k);
        new LaneMatrix<T>(_pull, 1).SetProduct(posterior, new(shiftAdjoint, 1), k, k, 1);
        new LaneMatrix<T>(_root, states).SetProduct(posterior, new(covarianceAdjoint, states), k, states, states);
        new LaneMatrix<T>(_information, k).SetProduct(new(_root, states), posterior, k, states, k);
        for (nint j = 0; j < k * k; j++)
        {
            _information[j] = T.MulAdd(weight, covariance[j], _information[j] + _information[j]);
        }

        new LaneMatrix<T>(ColumnsAdjoint, n).SetProduct(new(_information, k), new(Columns, n), k, k, n);
        ReverseMaturities(weight, shift);
    }

    [MethodImpl(Hot)]
    private void ReverseMaturities(T weight, T* shift)
    {
        nint n = _maturities,
            k = _size;
        var pull = _pull;
        for (nint i = 0; i < n; i++)
        {
            T* column = Columns + i,
                adjoint = ColumnsAdjoint + i;
            T projection = default,
                form = default,
                fit = default;
            for (nint j = 0; j < k; j++)
            {
                var loading = column[j * n];
                projection = T.MulAdd(loading, pull[j], projection);
                form = T.MulAdd(loading, adjoint[j * n], form);
                fit = T.MulAdd(loading, shift[j], fit);
            }

            T precision = _weights[i],
                residual = _innovations[i] - fit,
                weighted = weight * residual;
            var expectedAdjoint = ExpectedAdjoint[i] = precision * (weighted - projection);
            var precisionAdjoint = T.MulAdd(T.MulAdd(weighted, residual, form), T.Of(-0.5), projection * residual);
            _noise.PrecisionsAdjoint[i] += T.IfGreater(precision, default, precisionAdjoint, default);
            T onPull = precision * residual,
                onForm = -precision;
            for (nint j = 0; j < k; j++)
            {
                adjoint[j * n] = T.MulAdd(onForm, adjoint[j * n], T.MulAdd(onPull, pull[j], expectedAdjoint * shift[j]));
            }
        }
    }

    [MethodImpl(Hot)]
    private void Observe(T* yields)
    {
        T* weights = _weights,
            innovations = _innovations,
            precisions = _noise.Precisions,
            expected = Expected;
        for (nint i = 0, n = _maturities; i < n; i++)
        {
            var yield = yields[i];
            weights[i] = LaneNoise<T>.IfSeen(yield, precisions[i]);
            innovations[i] = LaneNoise<T>.IfSeen(yield, yield - expected[i]);
        }
    }
}
