using System.Runtime.CompilerServices;

namespace Grid.Numerics.Significance;

/// <summary>
/// Resamples of a series in circular blocks of geometric length (Politis and Romano 1994).
/// They are drawn once, so that every model's losses are resampled alike.
/// </summary>
public sealed class StationaryBootstrap
{
    private readonly List<(int Start, int End)> _blocks = [];
    private readonly int[] _ends;

    public StationaryBootstrap(int length, double meanBlock, int draws, Random random)
    {
        _ends = new int[draws];
        var scale = 1 / Math.Log(1 - 1 / meanBlock);
        for (var draw = 0; draw < draws; draw++)
        {
            for (var left = length; left > 0;)
            {
                var (start, size) = (
                    (int)(random.NextDouble() * length),
                    (int)Math.Min(left, 1 + Math.Log(1 - random.NextDouble()) * scale)
                );
                _blocks.Add((start, start + size));
                left -= size;
            }

            _ends[draw] = _blocks.Count;
        }
    }

    public int Draws => _ends.Length;

    /// <summary>Each resample's mean less that of the series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] CentredMeans(double[] series)
    {
        var (sums, mean, means) = (new double[2 * series.Length + 1], series.Average(), new double[Draws]);
        for (var t = 0; t < 2 * series.Length; t++)
        {
            sums[t + 1] = sums[t] + (series[t % series.Length] - mean) / series.Length;
        }

        for (int draw = 0, block = 0; draw < means.Length; draw++)
        {
            for (; block < _ends[draw]; block++)
            {
                means[draw] += sums[_blocks[block].End] - sums[_blocks[block].Start];
            }
        }

        return means;
    }
}
