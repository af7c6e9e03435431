using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Grid.Numerics.Simd;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// What the forward pass keeps of each month for the backward pass. Nothing here grows with the maturities:
/// recomputing Z costs less than fetching it from beyond the cache.
/// </summary>
internal sealed unsafe class FilterTape<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The usual size of a core's own cache, in bytes.</summary>
    private const int SecondCache = 1 << 19;

    private readonly LaneBuffer<T> _memory = new();
    private readonly T* _start;
    private readonly int _states;
    private readonly int _columns;
    private readonly int _stride;
    private readonly bool _outgrowsCache;

    public FilterTape(int states, int columns, int capacity)
    {
        (_states, _columns) = (states, columns);
        _stride = 2 + 3 * states + 2 * states * states + columns + columns * columns;
        _outgrowsCache = (long)capacity * _stride * sizeof(T) > SecondCache;
        _start = _memory.Take(capacity * _stride);
    }

    public Entry this[int month] => new(_start + month * _stride, _states, _columns);

    /// <summary>
    /// Asks for an entry ahead of its use, if the tape is too long for the cache. Asking for one beyond the tape is harmless.
    /// </summary>
    [MethodImpl(LaneMath.Inline)]
    public void Prefetch(int month)
    {
        const int CacheLine = 64;
        for (
            byte* line = (byte*)(_start + month * _stride), end = line + _stride * sizeof(T);
            Sse.IsSupported && _outgrowsCache && line < end;
            line += CacheLine
        )
        {
            Sse.Prefetch1(line);
        }
    }

    [method: MethodImpl(LaneMath.Inline)]
    internal readonly struct Entry(T* start, nint states, nint columns)
    {
        private readonly T* _start = start;

        /// <summary>h.</summary>
        public ref T ShockVariance => ref _start[0];

        /// <summary>The derivative of the decay's truncation.</summary>
        public ref T TruncationSlope => ref _start[1];

        /// <summary>a, the predicted state.</summary>
        public T* Mean { get; } = start + 2;

        /// <summary>x, the filtered state.</summary>
        public T* State { get; } = start + 2 + states;

        public T* InverseRootDiagonal { get; } = start + 2 + 2 * states;

        /// <summary>L, the Cholesky factor of the predicted covariance.</summary>
        public T* Root { get; } = start + 2 + 3 * states;

        /// <summary>P⁻¹, which an update that takes no root keeps in its place.</summary>
        public T* Precision => Root;

        /// <summary>The last row of P, which such an update keeps too.</summary>
        public T* LastRow => InverseRootDiagonal;

        /// <summary>V, the filtered covariance.</summary>
        public T* Covariance { get; } = start + 2 + states * (3 + states);

        /// <summary>δ, the filtered mean of u.</summary>
        public T* Shift { get; } = start + 2 + states * (3 + 2 * states);

        /// <summary>S, the filtered covariance of u.</summary>
        public T* ShiftCovariance { get; } = start + 2 + states * (3 + 2 * states) + columns;
    }
}
