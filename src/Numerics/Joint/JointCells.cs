using System.Runtime.CompilerServices;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Simulation;

namespace Grid.Numerics.Joint;

/// <summary>A joint law at some horizons and maturities. Its cells count by horizon, and then by maturity.</summary>
internal sealed class JointCells
{
    /// <summary>How many draws are made side by side.</summary>
    public const int Block = 256;

    /// <summary>By cell, its place in the copula, which also has the horizons and maturities of any given path.</summary>
    private readonly int[] _places;

    /// <param name="curves">By horizon.</param>
    public JointCells(JointLaw law, double[] horizons, int[] columns, CurveForecast[] curves)
    {
        double[] steps = [.. horizons.Union(law.Given.Select(cell => (double)cell.Horizon)).Order()];
        double[] maturities = [.. columns.Select(i => law.Maturities[i]).Union(law.Given.Select(cell => cell.Maturity)).Order()];
        int Place(double horizon, double maturity) =>
            Array.IndexOf(steps, horizon) * maturities.Length + Array.IndexOf(maturities, maturity);
        Copula = new(steps, law.Moves.At(law.Origin, maturities), Array.ConvertAll(law.Given, cell => Place(cell.Horizon, cell.Maturity)));
        Margins = [.. curves.SelectMany(_ => columns, (curve, i) => new YieldLaw(curve, i))];
        _places = [.. horizons.SelectMany(_ => columns, (horizon, i) => Place(horizon, law.Maturities[i]))];
    }

    public YieldLaw[] Margins { get; }

    public UnitLaw Shape => Margins[0].Shape;

    /// <summary>It has the same cells, unless a given path has others.</summary>
    public Copula Copula { get; }

    /// <summary>The loadings on the copula's inputs of a weighted sum of the cells' scores.</summary>
    public double[] Direction(double[] weights)
    {
        var placed = new double[Copula.Remaining.Length];
        foreach (var (cell, place) in _places.Index())
        {
            placed[place] = weights[cell];
        }

        return Copula.Direction(placed);
    }

    /// <summary>By cell, the yields of several draws side by side.</summary>
    /// <param name="normals">By input of the copula.</param>
    /// <param name="scales">By draw, what turns its normal scores into those of <see cref="Shape"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Draw(double[][] normals, ReadOnlySpan<double> scales)
    {
        var scores = Copula.Draw(normals);
        var yields = Array.ConvertAll(_places, place => scores[place]);
        for (var cell = 0; cell < yields.Length; cell++)
        {
            var (own, margin) = (yields[cell], Margins[cell]);
            var (centre, deviation, floor, isGiven) = (margin.Centre, margin.Deviation, margin.Floor, margin.IsGiven);
            for (var draw = 0; draw < own.Length; draw++)
            {
                own[draw] = isGiven ? margin.At(scales[draw] * own[draw]) : Math.Max(floor, centre + deviation * scales[draw] * own[draw]);
            }
        }

        return yields;
    }

    /// <summary>Blocks of independent draws, without end. A block depends only on the seed and its number.</summary>
    public IEnumerable<double[][]> Blocks(int seed) =>
        Enumerable.Range(0, int.MaxValue).Select(block =>
        {
            var random = Draws.Stream(seed, (int)DrawPurpose.Paths, block);
            double[] Row(Func<double> next) => [.. Enumerable.Range(0, Block).Select(_ => next())];
            var scales = Row(() => Shape.DrawScale(random));
            return Draw([.. Enumerable.Range(0, Copula.Inputs).Select(_ => Row(random.NextNormal))], scales);
        });
}
