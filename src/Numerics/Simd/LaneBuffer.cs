using System.Runtime.CompilerServices;

namespace Grid.Numerics.Simd;

/// <summary>Hands out zeroed, pinned memory on cache-line boundaries, which lives as long as this object does.</summary>
internal sealed unsafe class LaneBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;
    private readonly List<byte[]> _blocks = [];

    public T* Take(int count)
    {
        var block = GC.AllocateArray<byte>(checked(count * sizeof(T) + CacheLine), pinned: true);
        _blocks.Add(block);
        return (T*)(((nint)Unsafe.AsPointer(ref block[0]) + CacheLine - 1) & -CacheLine);
    }
}
