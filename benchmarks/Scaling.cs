using System.Runtime.CompilerServices;
using System.Text;
using Grid.Client.Reading.Yields;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Simd;
using Grid.Tests.Support;

namespace Grid.Benchmarks;

/// <summary>How costs grow with size, and how they compare with bare arithmetic.</summary>
internal static class Scaling
{
    public static void Run()
    {
        var peak = WideLanes.IsSupported ? PeakRate<WideLanes>() : PeakRate<PortableLanes>();
        Console.WriteLine($"arithmetic limit: {peak / 1e9:F2} billion vector operations a second on {LaneScheduler.Lanes} lanes");
        foreach (var (name, keys) in FullPass.Models)
        {
            Action Pass(int months, int maturities) =>
                new FullPass(keys, months, [.. Enumerable.Range(1, maturities).Select(i => 120.0 * i / maturities)]).Run;
            var thesis = new FullPass(keys, 480, Samples.Economy.Yields.Maturities);
            var (seconds, operations) = (Meter.Fastest(thesis.Run, 100), CountingLanes.Operations(thesis.First));
            Console.WriteLine(
                $"{name}: {1e9 * seconds / 480 / LaneScheduler.Lanes:F0} ns and {operations / 480} operations a month, "
                    + $"{operations / seconds / peak:P0} of the limit; "
                    + $"ten times the months cost {Meter.Tenfold(Pass(2400, 15), Pass(240, 15)):F1} times as much, "
                    + $"ten times the maturities {Meter.Tenfold(Pass(240, 160), Pass(240, 16)):F1}"
            );
        }

        foreach (var maturities in WarmFits.Sizes)
        {
            var seconds = Meter.Fastest(WarmFits.Prepare(maturities), 10_000 / maturities) / WarmFits.Count;
            Console.WriteLine($"warm DNS fit at {maturities} maturities: {1000 * seconds:F2} ms");
        }

        Action Reading(int days)
        {
            var rows = Enumerable
                .Range(0, days)
                .Select(day =>
                    $"{new DateOnly(1800, 1, 1).AddDays(day):yyyy-MM-dd}"
                    + string.Concat(Enumerable.Range(1, 10).Select(i => $",{3 + Math.Sin(day * i):F3}"))
                );
            var bytes = Encoding.UTF8.GetBytes(string.Join('\n', rows.Prepend("date,1Y,2Y,3Y,4Y,5Y,6Y,7Y,8Y,9Y,10Y")));
            return () => YieldReader.Read([new("yields.csv", bytes)], new(), new(), []);
        }

        var (large, small) = (Reading(90_000), Reading(9_000));
        Console.WriteLine(
            $"reading 90,000 days of ten yields: {Meter.Fastest(large, 2):F2} s, {Meter.Tenfold(large, small, 3):F1} times as long as 9,000"
        );
    }

    /// <summary>Multiply-adds in twelve chains that do not wait for each other.</summary>
    private static double PeakRate<T>()
        where T : unmanaged, ILanes<T>
    {
        const int Rounds = 100_000;
        return 12.0 * Rounds / Meter.Fastest(() => Chains(T.Of(0.5), Rounds), 500);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Chains<T>(T x, int rounds)
        where T : unmanaged, ILanes<T>
    {
        T a = x,
            b = a + x,
            c = b + x,
            d = c + x,
            e = d + x,
            f = e + x,
            g = f + x,
            h = g + x,
            i = h + x,
            j = i + x,
            k = j + x,
            l = k + x;
        for (var round = 0; round < rounds; round++)
        {
            (a, b, c, d) = (T.MulAdd(x, x, a), T.MulAdd(x, x, b), T.MulAdd(x, x, c), T.MulAdd(x, x, d));
            (e, f, g, h) = (T.MulAdd(x, x, e), T.MulAdd(x, x, f), T.MulAdd(x, x, g), T.MulAdd(x, x, h));
            (i, j, k, l) = (T.MulAdd(x, x, i), T.MulAdd(x, x, j), T.MulAdd(x, x, k), T.MulAdd(x, x, l));
        }

        return a + b + c + d + e + f + g + h + i + j + k + l;
    }
}
