using Grid.Numerics.Simd;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// Writes a month's curve as expected + Z·u with u ~ N(0, I). The first elements of u give the state, x = a + L·u,
/// where LL′ is its predicted covariance; any others are noise that the approximation adds.
/// </summary>
internal abstract unsafe class Measurement<T>(int maturities)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The number of columns of Z.</summary>
    public abstract int Columns { get; }

    protected nint Maturities { get; } = maturities;

    protected LaneBuffer<T> Memory { get; } = new();

    /// <summary>Fills the expected yields, and Z column after column.</summary>
    public abstract void Linearise(T* mean, T* root, T* expected, T* columns);

    /// <summary><see cref="Linearise"/>, keeping also what <see cref="Reverse"/> needs.</summary>
    public virtual void Relinearise(T* mean, T* root, T* expected, T* columns) => Linearise(mean, root, expected, columns);

    /// <summary>
    /// Runs the last <see cref="Relinearise"/> backwards, adding to the adjoints of a and L. It may overwrite its input adjoints.
    /// </summary>
    public abstract void Reverse(T* mean, T* root, T* expectedAdjoint, T* columnsAdjoint, T* meanAdjoint, T* rootAdjoint);
}
