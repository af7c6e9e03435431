using Grid.Numerics.Simd;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// Writes a month's curve as expected + H·u, where u holds the state's surprise and then standard normal terms.
/// H has one row per maturity, with a last place for the common shock if there is one.
/// </summary>
internal abstract unsafe class LaneCurve<T>
    where T : unmanaged, ILanes<T>
{
    protected LaneCurve(int maturities, int columns)
    {
        (Maturities, Columns) = (maturities, columns);
        Expected = Memory.Take(maturities);
        ExpectedAdjoint = Memory.Take(maturities);
        Rows = Memory.Take(maturities * columns);
        RowsAdjoint = Memory.Take(maturities * columns);
    }

    public T* Expected { get; }

    public T* ExpectedAdjoint { get; }

    public T* Rows { get; }

    public T* RowsAdjoint { get; }

    protected nint Maturities { get; }

    protected nint Columns { get; }

    protected LaneBuffer<T> Memory { get; } = new();

    /// <summary>Brings the entry's predicted state within its bounds, if it has any.</summary>
    public virtual void Truncate(in FilterTape<T>.Entry entry) { }

    /// <summary>Fills the expected yields and the rows, at the entry's predicted law.</summary>
    public abstract void Expand(in FilterTape<T>.Entry entry);

    /// <summary>Runs the last <see cref="Expand"/> and then <see cref="Truncate"/> backwards, on the adjoints of a and P.</summary>
    public abstract void Reverse(in FilterTape<T>.Entry entry, T* meanAdjoint, T* covarianceAdjoint);
}
