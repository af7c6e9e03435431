using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Grid.Numerics.Simulation;

/// <summary>The first step of a stream's path, which keeps the uses of one seed apart.</summary>
internal enum DrawPurpose
{
    SimulatedMacro = 0,
    SimulatedYields = 1,
    Combination = 2,
    Test = 3,
    Bias = 4,
    Replication = 5,
    Paths = 6,
    Integration = 7,
}

/// <summary>Seeded random numbers that are the same on every machine and release of .NET.</summary>
public static class Draws
{
    /// <summary>One of many independent streams under a seed, so that a task's draws do not depend on what other tasks drew.</summary>
    public static Random Stream(int seed, params ReadOnlySpan<int> path)
    {
        // SplitMix64's finaliser (Steele, Lea and Flood 2014) keeps neighbouring paths far apart.
        var state = (ulong)seed;
        foreach (var step in path)
        {
            state = (state + 0x9E3779B97F4A7C15) * 0xBF58476D1CE4E5B9 + (ulong)step;
            state = (state ^ (state >> 27)) * 0x94D049BB133111EB;
            state ^= state >> 31;
        }

        return new Xoshiro256StarStar((int)(state ^ (state >> 32)), threadSafe: false);
    }

    public static double NextNormal(this Random random) => Normal.Sample(random, 0, 1);
}
