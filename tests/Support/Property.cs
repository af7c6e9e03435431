using CsCheck;

namespace Grid.Tests.Support;

/// <summary>CsCheck seeds only its first case. These seed every case, so that each run tries the same ones.</summary>
internal static class Property
{
    public static void Holds<T>(this Gen<T> values, Action<T> assert, int cases)
    {
        for (var index = 0u; index < cases; index++)
        {
            values.Sample(assert, seed: new PCG(index, 0x9E3779B97F4A7C15 * (index + 1)).ToString(), iter: 1, threads: 1);
        }
    }

    public static void Holds<T1, T2>(this Gen<(T1, T2)> values, Action<T1, T2> assert, int cases) =>
        values.Holds(pair => assert(pair.Item1, pair.Item2), cases);
}
