using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// The covariances of a linear filter, which depend on which yields are missing but not on their values:
/// <code>
/// G = Λ′WΛ,   P = LL′,   I + L′GL = CC′,   V = YY′ with Y = LC′⁻¹,   next P = ΦVΦ′ + Q
/// </code>
/// While the same yields are missing, P forgets its start, and once it has, a lane keeps its last step. A month in which a lane
/// takes a new step is fresh for it. Other lanes then repeat theirs to the last bit, so none depends on its neighbours.
/// </summary>
internal sealed unsafe class SettlingCovariance<T, TStates>
    where T : unmanaged, ILanes<T>
    where TStates : struct, ISize
{
    /// <summary>P has settled when less than this share of it goes back to the last change in the missing yields.</summary>
    private const double Forgotten = 1e-14;

    private readonly LaneBuffer<T> _memory = new();
    private readonly nint _maturities;
    private readonly LaneTransition<T> _transition;
    private readonly LaneNoise<T> _noise;
    private readonly T* _rows;
    private readonly T* _rowsAdjoint;

    // P on the way forward and its adjoint on the way back, and the same for the next fresh month.
    private readonly T* _predicted;
    private readonly T* _next;

    // A root of the part of P that goes back to the last change.
    private readonly T* _remembered;
    private readonly T* _first;
    private readonly T* _second;
    private readonly T* _third;
    private LaneBuffer<T> _history = new();
    private T* _steps;
    private nint _count;
    private Step _current;

    /// <param name="rows">Λ, one row per maturity.</param>
    /// <param name="rowsAdjoint">Receives each row's adjoint divided by its precision, unless it is null.</param>
    public SettlingCovariance(int maturities, LaneTransition<T> transition, LaneNoise<T> noise, T* rows, T* rowsAdjoint)
    {
        (_maturities, _transition, _noise) = (maturities, transition, noise);
        _rows = rows;
        _rowsAdjoint = rowsAdjoint;
        _predicted = _memory.Take(Square);
        _next = _memory.Take(Square);
        _remembered = _memory.Take(Square);
        _first = _memory.Take(Square);
        _second = _memory.Take(Square);
        _third = _memory.Take(Square);
    }

    /// <summary>The last step taken, and not yet reversed.</summary>
    public ref readonly Step Current => ref _current;

    /// <summary>The adjoint of the first month's P, once all steps are reversed.</summary>
    public T* InitialAdjoint => _next;

    private static int Size => TStates.Value;

    private static int Square
    {
        [MethodImpl(Inline)]
        get => TStates.Value * TStates.Value;
    }

    public Step this[nint index] => new(_steps + index * Step.Length);

    public void Reserve(int months)
    {
        _history = new();
        _steps = _history.Take(months * Step.Length);
    }

    public void Start(T* initialCovariance)
    {
        Copy(initialCovariance, _next, Square);
        _count = 0;
    }

    public void StartReverse() => Clear(_next, Square);

    /// <summary>Takes a step. Flags are 1 or 0 in each lane. Returns the flag of those whose P has not settled yet.</summary>
    /// <param name="changes">Whether other yields are missing than last month.</param>
    /// <param name="changed">The same, one month earlier.</param>
    [MethodImpl(Hot)]
    public T Advance(T* yields, T fresh, T changes, T changed)
    {
        var step = _current = this[_count++];
        if (Any(changes))
        {
            Gather(yields, step.Information);
        }
        else
        {
            Copy(this[_count - 2].Information, step.Information, Square);
        }

        Choose(fresh, _next, _predicted, _predicted);
        LaneCholesky.Factor(_predicted, step.Root, step.InverseRootDiagonal, Size);
        Condition(step);
        _transition.PredictCovariance<TStates>(step.Covariance, _next);

        // An error in P is carried on by Φ(I − VG).
        Choose(changed, step.Root, _remembered, _remembered);
        var negligible = T.Of(Forgotten) * Dot(step.Root, step.Root, Square);
        var remembers = T.IfGreater(Dot(_remembered, _remembered, Square), negligible, fresh, default);
        Multiply(step.Kept, _remembered, _first);
        _transition.Carry(_first, _remembered);
        return Max(changes, remembers);
    }

    /// <summary>
    /// Reverses the current step for the lanes in which it was fresh. With K = I − VG, and over the months that shared it
    /// Ω = Σω and Z = Σ(K′x̄ + ωr/2)r′, where r = Λ′We: P̄ = K′V̄K + (Z + Z′)/2 − ½Ω·∂log|I + L′GL|/∂P and Ḡ = −VV̄V − ΩV/2.
    /// </summary>
    /// <param name="months">Ω.</param>
    /// <param name="surprises">Z.</param>
    [MethodImpl(Hot)]
    public void Retreat(T* yields, T fresh, T months, T* surprises)
    {
        var step = _current;
        _current = this[--_count - 1];
        var adjoint = _predicted;
        months *= fresh;
        for (nint j = 0; j < Square; j++)
        {
            adjoint[j] = _next[j] * fresh;
        }

        _transition.ReverseCovariance<TStates>(step.Covariance, adjoint);
        Multiply(adjoint, step.Covariance, _first);
        Multiply(step.Covariance, _first, _second);
        AddScaled(_second, T.Of(0.5) * months, step.Covariance, Square);
        Scatter(yields, _second);

        Multiply(adjoint, step.Kept, _first);
        Transpose(step.Kept, _second);
        Multiply(_second, _first, adjoint);

        // The log determinant goes through L, with L̄ = −Ω·GYC⁻¹: the shorter G − GVG would lose all its digits as an R goes to zero.
        Multiply(step.Gain, step.InverseFactor, _first);
        Multiply(step.Information, _first, _second);
        LaneCholesky.Reverse(step.Root, step.InverseRootDiagonal, _second, _first, Size);
        AddScaled(adjoint, -months, _first, Square);
        AddScaled(adjoint, T.Of(1), surprises, Square);
        Transpose(adjoint, _first);
        for (nint j = 0; j < Square; j++)
        {
            _next[j] = T.IfGreater(fresh, default, T.Of(0.5) * (adjoint[j] + _first[j]), _next[j]);
        }
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void Multiply(T* left, T* right, T* product)
    {
        for (nint j = 0; j < Square; j += Size)
        {
            LaneRow<T, TStates>.Product(left + j, right).Store(product + j);
        }
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void Transpose(T* source, T* target)
    {
        for (nint j = 0; j < Size; j++)
        {
            new LaneRow<T, TStates>(source + j * Size).Store(target + j, Size);
        }
    }

    [MethodImpl(Inline)]
    private static void Choose(T flag, T* then, T* otherwise, T* target)
    {
        for (nint j = 0; j < Square; j++)
        {
            target[j] = T.IfGreater(flag, default, then[j], otherwise[j]);
        }
    }

    /// <summary>Writes G.</summary>
    [MethodImpl(Hot)]
    private void Gather(T* yields, T* information)
    {
        for (nint j = 0; j < Size; j++)
        {
            LaneRow<T, TStates> sum = default;
            var row = _rows;
            for (nint i = 0; i < _maturities; i++, row += Size)
            {
                sum.Add(LaneNoise<T>.IfSeen(yields[i], _noise.Precisions[i]) * row[j], row);
            }

            sum.Store(information + j * Size);
            sum.Store(information + j, Size);
        }
    }

    /// <summary>Runs <see cref="Gather"/> backwards, given −Ḡ.</summary>
    [MethodImpl(Hot)]
    private void Scatter(T* yields, T* minusAdjoint)
    {
        T* row = _rows,
            precisionsAdjoint = _noise.PrecisionsAdjoint;
        for (nint i = 0; i < _maturities; i++, row += Size)
        {
            var mapped = LaneRow<T, TStates>.Product(row, minusAdjoint);
            precisionsAdjoint[i] -= LaneNoise<T>.IfSeen(yields[i], mapped.Dot(row));
            if (_rowsAdjoint != null)
            {
                mapped.AddTo(_rowsAdjoint + i * Size, LaneNoise<T>.IfSeen(yields[i], T.Of(-2)));
            }
        }
    }

    /// <summary>Fills the rest of a step that has G and L.</summary>
    [MethodImpl(Hot)]
    private void Condition(in Step step)
    {
        Transpose(step.Root, step.RootTransposed);
        Multiply(step.Information, step.Root, _first);
        Multiply(step.RootTransposed, _first, _second);
        for (nint j = 0; j < Size; j++)
        {
            _second[j * Size + j] += T.Of(1);
        }

        LaneCholesky.Factor(_second, _first, _third, Size);
        LaneCholesky.InvertFactor(_first, _third, step.InverseFactor, Size);
        var inverseDeterminant = T.Of(1);
        for (nint j = 0; j < Size; j++)
        {
            inverseDeterminant *= _third[j];
        }

        *step.LogDensity = T.Log(inverseDeterminant);
        Multiply(step.InverseFactor, step.RootTransposed, _first);
        Transpose(_first, step.Gain);
        Multiply(step.Gain, _first, step.Covariance);
        Multiply(step.Covariance, step.Information, _first);
        for (nint j = 0; j < Square; j++)
        {
            step.Kept[j] = T.Of(j % (Size + 1) == 0 ? 1 : 0) - _first[j];
        }
    }

    internal readonly struct Step(T* start)
    {
        public static int Length => 7 * Square + Size + 1;

        /// <summary>G.</summary>
        public T* Information { get; } = start;

        /// <summary>L.</summary>
        public T* Root { get; } = start + Square;

        public T* RootTransposed { get; } = start + 2 * Square;

        /// <summary>C⁻¹.</summary>
        public T* InverseFactor { get; } = start + 3 * Square;

        /// <summary>Y.</summary>
        public T* Gain { get; } = start + 4 * Square;

        /// <summary>V.</summary>
        public T* Covariance { get; } = start + 5 * Square;

        /// <summary>K = I − VG, the weight that the prediction keeps.</summary>
        public T* Kept { get; } = start + 6 * Square;

        public T* InverseRootDiagonal { get; } = start + 7 * Square;

        /// <summary>−log|C|.</summary>
        public T* LogDensity { get; } = start + 7 * Square + Size;
    }
}
