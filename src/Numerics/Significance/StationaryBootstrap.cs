using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace Grid.Numerics.Significance;

/// <summary>
/// Resamples of a series in circular blocks of geometric length (Politis and Romano 1994).
/// They are drawn once, so that every model's losses are resampled alike.
/// </summary>
public sealed class StationaryBootstrap
{
    private readonly List<(int Start, int End)> _blocks = [];
    private readonly int[] _ends;
    private double[]? _widths;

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

    /// <summary>
    /// The resamples' variance is itself an estimate, too small on average and noisy. So each draw is widened by the root of
    /// one over a quantile of its <see cref="LagWindow.Law"/>, which turns their normal law into Student's.
    /// </summary>
    internal static StationaryBootstrap ForSmallSample(int length, double meanBlock, int draws, Random random, int horizon)
    {
        var (share, degrees) = LagWindow.OfBootstrap(length, meanBlock).Law(length, horizon);
        double Width(int draw) => Math.Sqrt(degrees / (share * ChiSquared.InvCDF(degrees, (draw + 0.5) / draws)));
        return new(length, meanBlock, draws, random) { _widths = [.. Enumerable.Range(0, draws).Select(Width)] };
    }

    /// <summary>The share of draws whose statistic reaches the observed one.</summary>
    /// <param name="squared">Whether the statistic grows with the square of the means.</param>
    internal double PValue(double observed, double[] resampled, bool squared = false)
    {
        var reaching = 0;
        for (var draw = 0; draw < Draws; draw++)
        {
            var width = _widths?[draw] ?? 1;
            reaching += resampled[draw] * (squared ? width * width : width) >= observed ? 1 : 0;
        }

        return (double)reaching / Draws;
    }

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
