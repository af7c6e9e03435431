using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private readonly double[][] _precisions;
    private readonly List<int> _left;
    private readonly double[] _sums;

    private ModelConfidenceSet(double[][] losses, StationaryBootstrap bootstrap)
    {
        _bootstrap = bootstrap;
        (_means, _draws) = (Array.ConvertAll(losses, model => model.Average()), Array.ConvertAll(losses, bootstrap.CentredMeans));
        (_precisions, _left, _sums) = (
            Array.ConvertAll(losses, _ => new double[losses.Length]),
            [.. Enumerable.Range(0, losses.Length)],
            new double[bootstrap.Draws]
        );
        foreach (var (i, j) in from i in _left from j in _left where i < j select (i, j))
        {
            _precisions[i][j] = _precisions[j][i] = Precision(_draws[i], _draws[j]);
            AddSquares(_sums, _precisions[i][j], _draws[i], _draws[j]);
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

    /// <summary>largest = max(largest, scale·(a − b)), or of its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Raise(double[] largest, double scale, double[] a, double[] b, bool bySize)
    {
        for (var draw = 0; draw < largest.Length; draw++)
        {
            largest[draw] = Math.Max(largest[draw], (bySize ? Math.Abs(a[draw] - b[draw]) : a[draw] - b[draw]) * scale);
        }
    }

    private TestOutcome[] Eliminate(SetStatistic kind, double level)
    {
        var (outcomes, running) = (new TestOutcome[_means.Length], 0.0);
        var turns = kind == SetStatistic.Range ? ByRange() : Turns(kind);
        foreach (var (worst, outcome) in turns)
        {
            running = Math.Max(running, outcome.PValue);
            outcomes[worst] = outcome with { PValue = running };
            if (running >= level)
            {
                break;
            }
        }

        var last = new TestOutcome(double.NaN, outcomes.Count(outcome => outcome is null) == 1 ? 1 : running);
        return Array.ConvertAll(outcomes, outcome => outcome ?? last);
    }

    /// <summary>Each model that is dropped, with the test of those that were left at its turn.</summary>
    private IEnumerable<(int Worst, TestOutcome Outcome)> Turns(SetStatistic kind)
    {
        while (_left.Count > 1)
        {
            var (worst, largest, average, scales) = Worst();
            if (kind == SetStatistic.Max)
            {
                var resampled = Array.ConvertAll(average, _ => double.NegativeInfinity);
                _left.ForEach(i => Raise(resampled, scales[i], _draws[i], average, bySize: false));
                yield return (worst, new(largest, _bootstrap.PValue(largest, resampled)));
            }
            else
            {
                var statistic = SumOfSquaredTs();
                yield return (worst, new(statistic, _bootstrap.PValue(statistic, _sums, squared: true)));
            }

            _left.Remove(worst);
            _left.ForEach(i => AddSquares(_sums, -_precisions[worst][i], _draws[i], _draws[worst]));
        }
    }

    /// <summary>A maximum cannot give a pair back as a sum can, so the turns are gone through from the last, each adding its own.</summary>
    private Stack<(int Worst, TestOutcome Outcome)> ByRange()
    {
        var dropped = new Stack<int>();
        while (_left.Count > 1)
        {
            dropped.Push(Worst().Model);
            _left.Remove(dropped.Peek());
        }

        var (turns, squared, resampled) = (new Stack<(int, TestOutcome)>(), 0.0, new double[_sums.Length]);
        foreach (var worst in dropped)
        {
            squared = Math.Max(squared, _left.Max(i => SquaredT(worst, i)));
            _left.ForEach(i => Raise(resampled, Math.Sqrt(_precisions[worst][i]), _draws[i], _draws[worst], bySize: true));
            _left.Add(worst);
            turns.Push((worst, new(Math.Sqrt(squared), _bootstrap.PValue(Math.Sqrt(squared), resampled))));
        }

        return turns;
    }

    /// <summary>The model with the largest t against the average of those left, and what its t is made of.</summary>
    private (int Model, double T, double[] Average, Dictionary<int, double> Scales) Worst()
    {
        var (average, mean) = (new double[_sums.Length], _left.Average(i => _means[i]));
        _left.ForEach(i => Dense.AddScaled(average, 1.0 / _left.Count, _draws[i]));
        var scales = _left.ToDictionary(i => i, i => Math.Sqrt(Precision(_draws[i], average)));
        var worst = _left.MaxBy(i => (_means[i] - mean) * scales[i]);
        return (worst, (_means[worst] - mean) * scales[worst], average, scales);
    }

    private double SquaredT(int i, int j) => (_means[i] - _means[j]) * (_means[i] - _means[j]) * _precisions[i][j];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumOfSquaredTs()
    {
        var sum = 0.0;
        var left = CollectionsMarshal.AsSpan(_left);
        for (var first = 0; first < left.Length; first++)
        {
            var (mean, precisions) = (_means[left[first]], _precisions[left[first]]);
            foreach (var other in left[(first + 1)..])
            {
                sum += (mean - _means[other]) * (mean - _means[other]) * precisions[other];
            }
        }

        return sum;
    }
}
