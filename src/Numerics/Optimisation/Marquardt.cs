using Grid.Numerics.Algebra;

namespace Grid.Numerics.Optimisation;

/// <summary>Where a search for the least sum of squares ended.</summary>
internal sealed record LeastSum(double[] Point, double Sum, FitStatus Status, int Iterations);

/// <summary>Nonlinear least squares within a box (Marquardt 1963, with the damping rule of Nielsen 1999).</summary>
/// <param name="residuals">Of coordinates that are scaled so that a move of 1 is a large one.</param>
internal sealed class Marquardt(Func<double[], double[]> residuals)
{
    private const double Step = 1e-7;

    public double Lower { get; init; } = double.NegativeInfinity;

    public double Upper { get; init; } = double.PositiveInfinity;

    /// <summary>The search has converged when two steps in a row each gain less than this share of the sum.</summary>
    public double Tolerance { get; init; } = 1e-9;

    /// <summary>A part of the sum that no coordinate moves.</summary>
    public double Constant { get; init; }

    public int MostIterations { get; init; } = 200;

    /// <summary>Whether to add the geodesic acceleration of Transtrum and Sethna (2012), which pays in long, curved valleys.</summary>
    public bool FollowsBends { get; init; }

    /// <summary>Searches from the best few local minima of a grid over the box, in one or two dimensions.</summary>
    public LeastSum MinimiseOverBox(int dimensions, int pointsPerSide)
    {
        int[][] cells =
            dimensions == 1
                ? [.. Enumerable.Range(0, pointsPerSide).Select(i => new[] { i })]
                : [.. Enumerable.Range(0, pointsPerSide * pointsPerSide).Select(i => new[] { i / pointsPerSide, i % pointsPerSide })];
        var points = Array.ConvertAll(cells, cell => Array.ConvertAll(cell, i => Lower + (Upper - Lower) * i / (pointsPerSide - 1)));
        var sums = Array.ConvertAll(points, point => SumOf(residuals(point)));
        bool IsLowest(int k) =>
            !Enumerable
                .Range(0, cells.Length)
                .Any(other =>
                    sums[other] < sums[k] && Math.Abs(cells[other][0] - cells[k][0]) <= 1 && Math.Abs(cells[other][^1] - cells[k][^1]) <= 1
                );
        return Enumerable
            .Range(0, cells.Length)
            .OrderBy(k => sums[k])
            .Where(IsLowest)
            .Take(3)
            .Select(k => Minimise(points[k]))
            .MinBy(end => end.Sum)!;
    }

    public LeastSum Minimise(double[] point)
    {
        var at = residuals(point);
        var (sum, damping, smallGains) = (SumOf(at), 1e-3, 0);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            if (!double.IsFinite(sum) || smallGains == 2)
            {
                return new(point, sum, smallGains == 2 ? FitStatus.Converged : FitStatus.Failed, iteration);
            }

            var (columns, downhill) = Linearise(point, at);
            var normal = SmallMatrix.Build(point.Length, point.Length, (i, j) => Dense.Dot(columns[i], columns[j]));
            for (var growth = 2.0; ; damping *= growth, growth *= 2)
            {
                var damped = Damped(normal, damping);
                var move = damped.Solve(SmallMatrix.Column(downhill)).Values;
                var promise = 2 * Dense.Dot(move, downhill) - Dense.Dot(move, Dense.Multiply(normal.Values, move));
                if (!(promise > 1e-15 * sum))
                {
                    return new(point, sum, FitStatus.Converged, iteration);
                }

                var next = Array.ConvertAll(Dense.Along(point, 1, FollowsBends ? Bent(point, at, move, columns, damped) : move), value =>
                    Math.Clamp(value, Lower, Upper)
                );
                var moved = residuals(next);
                if (sum - SumOf(moved) is > 0 and var gain)
                {
                    damping *= Math.Max(1.0 / 3, 1 - Math.Pow(2 * gain / promise - 1, 3));
                    (point, at, sum, smallGains) = (next, moved, SumOf(moved), gain < Tolerance * sum ? smallGains + 1 : 0);
                    break;
                }
            }
        }

        return new(point, sum, FitStatus.IterationLimit, MostIterations);
    }

    private static SmallMatrix Damped(SmallMatrix normal, double damping)
    {
        var largest = Enumerable.Range(0, normal.Rows).Max(i => normal[i, i]);
        var damped = 1 * normal;
        for (var i = 0; i < normal.Rows; i++)
        {
            damped[i, i] += damping * Math.Max(normal[i, i], 1e-6 * largest) + 1e-300;
        }

        return damped;
    }

    private double SumOf(double[] values) =>
        Dense.Dot(values, values) is >= 0 and var squares ? Constant + squares : double.PositiveInfinity;

    /// <summary>
    /// v + a/2, where a answers the residuals' second derivative along v as v answers the residuals. A large a is not believed.
    /// </summary>
    private double[] Bent(double[] point, double[] at, double[] move, double[][] columns, SmallMatrix damped)
    {
        const double Probe = 0.1;
        var bend = Dense.Along(residuals(Dense.Along(point, Probe, move)), -1, at);
        for (var j = 0; j < move.Length; j++)
        {
            Dense.AddScaled(bend, -Probe * move[j], columns[j]);
        }

        var correction = damped
            .Solve(SmallMatrix.Column(Array.ConvertAll(columns, column => -Dense.Dot(column, bend) / (Probe * Probe))))
            .Values;
        return Dense.Dot(correction, correction) < Dense.Dot(move, move) / 4 ? Dense.Along(move, 1, correction) : move;
    }

    /// <summary>The columns of J, and −J′r, without the coordinates that press against a bound.</summary>
    private (double[][] Columns, double[] Downhill) Linearise(double[] point, double[] at)
    {
        var (columns, downhill) = (new double[point.Length][], new double[point.Length]);
        for (var j = 0; j < point.Length; j++)
        {
            var (moved, step) = ((double[])point.Clone(), point[j] + Step > Upper ? -Step : Step);
            moved[j] += step;
            columns[j] = (1 / step * SmallMatrix.Column(Dense.Along(residuals(moved), -1, at))).Values;
            downhill[j] = -Dense.Dot(columns[j], at);
            if ((point[j] <= Lower && downhill[j] < 0) || (point[j] >= Upper && downhill[j] > 0))
            {
                (columns[j], downhill[j]) = (new double[at.Length], 0);
            }
        }

        return (columns, downhill);
    }
}
