using System.Numerics;
using System.Runtime.CompilerServices;
using Grid.Numerics.Algebra;

namespace Grid.Numerics.Significance;

/// <summary>
/// The model confidence set of Hansen, Lunde and Nason (2011). While more than one model is left, test that all are equally good,
/// and drop the one with the largest t against their average. A model's p-value is the largest of the tests up to its turn.
/// </summary>
public sealed class ModelConfidenceSet
{
    private readonly StationaryBootstrap _bootstrap;
    private readonly double[] _means;
    private readonly double[][] _draws;
    private readonly double[,] _precisions;
    private readonly List<int> _left;
    private readonly double[] _sums;

    private ModelConfidenceSet(double[][] losses, StationaryBootstrap bootstrap)
    {
        _bootstrap = bootstrap;
        (_means, _draws) = (Array.ConvertAll(losses, model => model.Average()), Array.ConvertAll(losses, bootstrap.CentredMeans));
        (_precisions, _left, _sums) = (
            new double[losses.Length, losses.Length],
            [.. Enumerable.Range(0, losses.Length)],
            new double[bootstrap.Draws]
        );
        foreach (var (i, j) in Pairs())
        {
            _precisions[i, j] = _precisions[j, i] = Precision(_draws[i], _draws[j]);
            AddSquares(_sums, _precisions[i, j], _draws[i], _draws[j]);
        }
    }

    /// <summary>
    /// Each model's p-value, with the statistic at its turn. Models with identical losses share one; those that exploded get zero.
    /// </summary>
    /// <param name="level">Stop once the set at this level is known, and give all its members the p-value reached.</param>
    public static TestOutcome[] Test(
        IReadOnlyList<double[]> losses,
        StationaryBootstrap bootstrap,
        SetStatistic statistic = default,
        double level = 2
    )
    {
        var twins = losses.Select(model => losses.First(other => other.AsSpan().SequenceEqual(model))).ToArray();
        var distinct = twins.Distinct().Where(model => model.Sum() < 1e100).ToArray();
        var outcomes = new ModelConfidenceSet(distinct, bootstrap).Eliminate(statistic, level);
        return Array.ConvertAll(twins, model =>
            Array.IndexOf(distinct, model) is >= 0 and var index ? outcomes[index] : new(double.NaN, 0, "the losses are not finite")
        );
    }

    /// <summary>One over the mean square of a − b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Precision(double[] a, double[] b)
    {
        var (squares, t) = (Vector<double>.Zero, 0);
        for (; t + Vector<double>.Count <= a.Length; t += Vector<double>.Count)
        {
            var difference = new Vector<double>(a, t) - new Vector<double>(b, t);
            squares += difference * difference;
        }

        var sum = Vector.Sum(squares);
        for (; t < a.Length; t++)
        {
            sum += (a[t] - b[t]) * (a[t] - b[t]);
        }

        return a.Length / Math.Max(sum, 1e-200);
    }

    /// <summary>sums += weight·(a − b)².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddSquares(double[] sums, double weight, double[] a, double[] b)
    {
        var t = 0;
        for (; t + Vector<double>.Count <= a.Length; t += Vector<double>.Count)
        {
            var difference = new Vector<double>(a, t) - new Vector<double>(b, t);
            (new Vector<double>(sums, t) + difference * difference * weight).CopyTo(sums, t);
        }

        for (; t < a.Length; t++)
        {
            sums[t] += (a[t] - b[t]) * (a[t] - b[t]) * weight;
        }
    }

    private IEnumerable<(int, int)> Pairs() => from i in _left from j in _left where i < j select (i, j);

    private TestOutcome[] Eliminate(SetStatistic kind, double level)
    {
        var (outcomes, running) = (new TestOutcome[_means.Length], 0.0);
        while (_left.Count > 1 && running < level)
        {
            var (average, mean) = (new double[_sums.Length], _left.Average(i => _means[i]));
            _left.ForEach(i => Dense.AddScaled(average, 1.0 / _left.Count, _draws[i]));
            var scales = _left.ToDictionary(i => i, i => Math.Sqrt(Precision(_draws[i], average)));
            var worst = _left.MaxBy(i => (_means[i] - mean) * scales[i]);
            var (statistic, resampled) = kind switch
            {
                SetStatistic.SemiQuadratic => (Pairs().Sum(pair => SquaredT(pair.Item1, pair.Item2)), _sums),
                SetStatistic.Range => (Math.Sqrt(Pairs().Max(pair => SquaredT(pair.Item1, pair.Item2))), ResampledRanges()),
                _ => (
                    (_means[worst] - mean) * scales[worst],
                    [.. average.Select((centre, draw) => _left.Max(i => (_draws[i][draw] - centre) * scales[i]))]
                ),
            };
            running = Math.Max(running, _bootstrap.PValue(statistic, resampled, squared: kind == SetStatistic.SemiQuadratic));
            outcomes[worst] = new(statistic, running);
            _left.Remove(worst);
            _left.ForEach(i => AddSquares(_sums, -_precisions[i, worst], _draws[i], _draws[worst]));
        }

        _left.ForEach(i => outcomes[i] = new(double.NaN, _left.Count == 1 ? 1 : running));
        return outcomes;
    }

    private double SquaredT(int i, int j) => (_means[i] - _means[j]) * (_means[i] - _means[j]) * _precisions[i, j];

    private double[] ResampledRanges()
    {
        var largest = new double[_sums.Length];
        foreach (var (i, j) in Pairs())
        {
            var scale = Math.Sqrt(_precisions[i, j]);
            for (var draw = 0; draw < largest.Length; draw++)
            {
                largest[draw] = Math.Max(largest[draw], Math.Abs(_draws[i][draw] - _draws[j][draw]) * scale);
            }
        }

        return largest;
    }
}
