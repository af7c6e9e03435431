using System.Collections.Concurrent;
using Grid.Numerics.Algebra;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Simulation;

namespace Grid.Numerics.Joint;

/// <summary>
/// The fixed draws by which laws are integrated. Along one direction they lie at evenly spaced quantiles, so only what that direction
/// leaves out has any sampling error.
/// </summary>
internal sealed class Strata
{
    /// <summary>So many inputs' draws are kept in memory.</summary>
    private const int KeptInputs = 512;

    /// <summary>A law keeps every quantile of its tails, and one in so many of the others.</summary>
    private const int Thinning = 16;

    private static readonly ConcurrentDictionary<(UnitLaw, int), Strata> Made = [];
    private static readonly ConcurrentDictionary<(int Block, int Input), double[]> KeptNormals = [];

    private readonly double[] _scores;
    private readonly double[] _scales;
    private readonly int[] _kept;
    private readonly double[] _keptScores;

    private Strata(UnitLaw shape, int count)
    {
        var random = Draws.Stream(0, (int)DrawPurpose.Integration);
        _scores = [.. Enumerable.Range(0, count).Select(i => shape.Quantile((i + 0.5) / count))];
        _scales = Array.ConvertAll(_scores, score => shape.DrawScale(random, score));
        _kept = [.. Enumerable.Range(0, count).Where(i => Math.Min(i, count - 1 - i) is var rank && (rank < 64 || rank % Thinning == 0))];
        _keptScores = Array.ConvertAll(_kept, i => _scores[i]);
    }

    /// <param name="count">A multiple of <see cref="JointCells.Block"/>.</param>
    public static Strata Of(UnitLaw shape, int count) => Made.GetOrAdd((shape, count), _ => new(shape, count));

    /// <param name="direction">The loadings on the copula's inputs of what the value is nearly linear in.</param>
    /// <param name="values">Of a block of draws of the cells.</param>
    public SampledLaw Integrate(JointCells cells, double[] direction, Func<double[][], double[]> values)
    {
        var length = Math.Sqrt(Dense.Dot(direction, direction));
        var unit = Array.ConvertAll(direction, loading => length > 0 ? loading / length : 0);
        var all = new double[_scores.Length];
        for (var first = 0; first < all.Length; first += JointCells.Block)
        {
            values(cells.Draw(Stratified(first, unit), _scales.AsSpan(first, JointCells.Block))).CopyTo(all, first);
        }

        Array.Sort(all);
        return new(_keptScores, Array.ConvertAll(_kept, i => all[i]));
    }

    private static double[] Normals((int Block, int Input) key)
    {
        var random = Draws.Stream(0, (int)DrawPurpose.Integration, key.Block, key.Input);
        return [.. Enumerable.Range(0, JointCells.Block).Select(_ => random.NextNormal())];
    }

    /// <summary>Independent normals g, moved along a unit vector e until s·e′g is each stratum's score.</summary>
    private double[][] Stratified(int first, double[] unit)
    {
        var shifts = new double[JointCells.Block];
        for (var draw = 0; draw < shifts.Length; draw++)
        {
            shifts[draw] = _scores[first + draw] / _scales[first + draw];
        }

        var normals = new double[unit.Length][];
        for (var input = 0; input < unit.Length; input++)
        {
            var key = (first / JointCells.Block, input);
            normals[input] = input < KeptInputs ? KeptNormals.GetOrAdd(key, Normals) : Normals(key);
            Dense.AddScaled(shifts, -unit[input], normals[input]);
        }

        return [.. normals.Select((own, input) => Dense.Along(own, unit[input], shifts))];
    }
}
