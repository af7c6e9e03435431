using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// The Kalman filter for constant variances, in which most months only move the mean. In the terms of
/// <see cref="SettlingCovariance{T, TStates}"/>, a month's yields are collapsed onto the factors as s = Λ′W(y − Λa), and then
/// <code>
/// δ = C′⁻¹Y′s,   x = a + Lδ,   e = y − Λx,   −2·log density = 2·log|C| + e′We + δ′δ + Σ log 2πR
/// </code>
/// x comes from the factors and not from V, whose rounding would be multiplied by 1/R. Its plain twin is <see cref="Plain.PlainFilter"/>.
/// </summary>
internal sealed unsafe class LinearLaneFilter<T, TStates> : LaneFilter<T>
    where T : unmanaged, ILanes<T>
    where TStates : struct, ISize
{
    private readonly nint _maturities;
    private readonly SettlingCovariance<T, TStates> _covariance;

    // Λ with one row per maturity, and each row's adjoint divided by its precision.
    private readonly T* _rows;
    private readonly T* _rowsAdjoint;

    // Σωe² for each maturity.
    private readonly T* _squares;

    // a on the way forward, and its adjoint on the way back.
    private readonly T* _mean;
    private readonly T* _surprises;
    private readonly T* _work;
    private LaneBuffer<T> _history = new();
    private T* _tape;
    private int[] _stepOf = [];

    public LinearLaneFilter(FilterShape shape)
        : base(shape)
    {
        _maturities = shape.Maturities.Length;
        _rows = Memory.Take(shape.Maturities.Length * Size);
        _rowsAdjoint = shape.FreeLoadings ? Memory.Take(shape.Maturities.Length * Size) : null;
        _squares = Memory.Take(shape.Maturities.Length);
        _mean = Memory.Take(Size);
        _surprises = Memory.Take(Size * Size);
        _work = Memory.Take(Size);
        _covariance = new(shape.Maturities.Length, Transition, Noise, _rows, _rowsAdjoint);
    }

    private static int Size => TStates.Value;

    protected override void Reserve(int months)
    {
        (_history, _stepOf) = (new(), new int[months]);
        _tape = _history.Take(months * Entry.Length);
        _covariance.Reserve(months);
    }

    [MethodImpl(Hot)]
    protected override void Forward(int months)
    {
        for (nint i = 0; i < _maturities; i++)
        {
            for (nint j = 0; j < Size; j++)
            {
                _rows[i * Size + j] = System[Layout.Loadings + j * _maturities + i];
            }
        }

        Copy(System + Layout.InitialMean, _mean, Size);
        _covariance.Start(System + Layout.InitialCovariance);
        T unsettled = default;
        for (int t = 0, steps = 0; t < months; t++)
        {
            var entry = At(t);
            entry.Fresh = Max(unsettled, Windows.Changes[t]);
            if (Any(entry.Fresh))
            {
                unsettled = _covariance.Advance(Windows.Yields(t), entry.Fresh, Windows.Changes[t], Windows.Changes[Math.Max(0, t - 1)]);
                steps++;
            }

            _stepOf[t] = steps - 1;
            *Total = T.MulAdd(Windows.Weights[t], Update(entry, Windows.Yields(t)), *Total);
            Transition.PredictMean<TStates>(entry.State, Windows.Macro(t), _mean);
        }
    }

    /// <summary>The residuals e are needed on the way back, so the term e′We of the likelihood is added here too.</summary>
    [MethodImpl(Hot)]
    protected override void Backward(int months)
    {
        Clear(_mean, Size);
        Clear(_surprises, Size * Size);
        Clear(_squares, _maturities);
        Clear(_rowsAdjoint, _rowsAdjoint == null ? 0 : _maturities * Size);
        _covariance.StartReverse();
        T sharing = default;
        for (var t = months - 1; t >= 0; t--)
        {
            var entry = At(t);
            Transition.ReverseMean<TStates>(entry.State, Windows.Macro(t), _mean);
            ReverseUpdate(entry, Windows.Yields(t), Windows.Weights[t]);
            sharing += Windows.Weights[t];
            if (t == 0 || _stepOf[t - 1] != _stepOf[t])
            {
                _covariance.Retreat(Windows.Yields(t), entry.Fresh, sharing, _surprises);
                sharing = T.IfGreater(entry.Fresh, default, default, sharing);
                for (nint j = 0; j < Size * Size; j++)
                {
                    _surprises[j] = T.IfGreater(entry.Fresh, default, default, _surprises[j]);
                }
            }
        }

        Copy(_mean, Gradient + Layout.InitialMean, Size);
        Copy(_covariance.InitialAdjoint, Gradient + Layout.InitialCovariance, Size * Size);
        for (nint i = 0; i < _maturities; i++)
        {
            var half = T.Of(0.5) * _squares[i];
            *Total -= half * Noise.Precisions[i];
            Noise.PrecisionsAdjoint[i] -= half;
            for (nint j = 0; _rowsAdjoint != null && j < Size; j++)
            {
                Gradient[Layout.Loadings + j * _maturities + i] = Noise.Precisions[i] * _rowsAdjoint[i * Size + j];
            }
        }
    }

    protected override FilteredMonth Filtered(int month, int lane) =>
        new([new(1, Extract(At(month).State, lane, Size), Extract(_covariance[_stepOf[month]].Covariance, lane, Size * Size))]);

    [MethodImpl(Inline)]
    private Entry At(int month) => new(_tape + month * Entry.Length);

    /// <summary>Fills an entry, and returns −log|C| − ½δ′δ.</summary>
    [MethodImpl(Hot)]
    private T Update(Entry entry, T* yields)
    {
        ref readonly var step = ref _covariance.Current;
        var mean = new LaneRow<T, TStates>(_mean);
        LaneRow<T, TStates> score = default;
        T* work = _work,
            row = _rows,
            precisions = Noise.Precisions;
        for (nint i = 0, n = _maturities; i < n; i++, row += Size)
        {
            score.Add(LaneNoise<T>.IfSeen(yields[i], (yields[i] - mean.Dot(row)) * precisions[i]), row);
        }

        score.Store(work);
        LaneRow<T, TStates>.Product(work, step.Gain).Store(work);
        var shift = LaneRow<T, TStates>.Product(work, step.InverseFactor);
        shift.Store(work);
        var density = T.MulAdd(shift.Dot(work), T.Of(-0.5), *step.LogDensity);
        LaneRow<T, TStates>.Product(work, step.RootTransposed).Store(work);
        mean.Add(T.Of(1), work);
        mean.Store(entry.State);
        LaneRow<T, TStates>.Product(work, step.Information).Store(work);
        score.Add(T.Of(-1), work);
        score.Store(entry.Score);
        return density;
    }

    /// <summary>With g = Vx̄: ā = K′x̄ + ωr, and for each row λ of Λ, w̄ = e·λ′g − ωe²/2 and λ̄ = w((ωe − λ′g)x + e·g).</summary>
    [MethodImpl(Hot)]
    private void ReverseUpdate(Entry entry, T* yields, T weight)
    {
        ref readonly var step = ref _covariance.Current;
        T* mean = _mean,
            row = _rows,
            rowsAdjoint = _rowsAdjoint,
            squares = _squares,
            precisionsAdjoint = Noise.PrecisionsAdjoint;
        var pull = LaneRow<T, TStates>.Product(mean, step.Covariance);
        var adjoint = LaneRow<T, TStates>.Product(mean, step.Kept);
        adjoint.Add(T.Of(0.5) * weight, entry.Score);
        for (nint j = 0; j < Size; j++)
        {
            adjoint.AddTo(_surprises + j * Size, entry.Score[j]);
        }

        adjoint.Add(T.Of(0.5) * weight, entry.Score);
        adjoint.Store(mean);
        var state = new LaneRow<T, TStates>(entry.State);
        for (nint i = 0, n = _maturities; i < n; i++, row += Size)
        {
            T residual = LaneNoise<T>.IfSeen(yields[i], yields[i] - state.Dot(row)),
                weighted = weight * residual,
                projection = pull.Dot(row);
            squares[i] = T.MulAdd(weighted, residual, squares[i]);
            precisionsAdjoint[i] = T.MulAdd(projection, residual, precisionsAdjoint[i]);
            if (rowsAdjoint != null)
            {
                state.AddTo(rowsAdjoint + i * Size, LaneNoise<T>.IfSeen(yields[i], weighted - projection));
                pull.AddTo(rowsAdjoint + i * Size, residual);
            }
        }
    }

    private readonly struct Entry(T* start)
    {
        public static int Length => 2 * Size + 1;

        /// <summary>x.</summary>
        public T* State { get; } = start;

        /// <summary>r = Λ′We = s − GLδ.</summary>
        public T* Score { get; } = start + Size;

        /// <summary>1 in the lanes whose covariances take a new step, else 0.</summary>
        public ref T Fresh => ref Score[Size];
    }
}
