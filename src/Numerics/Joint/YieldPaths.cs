using Grid.Numerics.Algebra;
using Grid.Numerics.Evaluation;

namespace Grid.Numerics.Joint;

/// <summary>Paths of the whole curve month by month, drawn from a joint law, with some quantities along them.</summary>
internal sealed class YieldPaths
{
    private readonly CurveNodes _nodes;
    private readonly Quantity[] _quantities;
    private readonly JointCells? _cells;
    private readonly int _maturities;

    public YieldPaths(JointLaw law, CurveNodes nodes, int horizon, Quantity[] quantities)
    {
        double[] months = [.. Enumerable.Range(1, horizon).Select(month => (double)month)];
        bool HasLaw(int i) =>
            months.All(month => law.CurveAt(month) is { } curve && double.IsFinite(curve.Yields[i] + new YieldLaw(curve, i).Deviation));
        _nodes = nodes;
        _quantities = quantities;
        _maturities = law.Maturities.Length;
        Drawn = [.. Enumerable.Range(0, _maturities).Where(HasLaw)];
        _cells = Drawn.Length > 0 ? law.Over(months, Drawn) : null;
    }

    /// <summary>The positions of the maturities that have a forecast with bands in every month. The others are NaN.</summary>
    public int[] Drawn { get; }

    /// <summary>Each by month, and then by maturity and quantity. A path does not depend on how many are taken.</summary>
    public IEnumerable<double[][]> All(int seed) =>
        from block in _cells?.Blocks(seed) ?? []
        let months = Months(block)
        from draw in Enumerable.Range(0, JointCells.Block)
        select Array.ConvertAll(months, columns => Array.ConvertAll(columns, column => column[draw]));

    private double[][][] Months(double[][] block)
    {
        double[] missing = [.. Enumerable.Repeat(double.NaN, JointCells.Block)];
        var sums = Array.ConvertAll(_quantities, _ => new double[JointCells.Block]);
        var months = new List<double[][]>();
        foreach (var drawn in block.Chunk(Drawn.Length))
        {
            double[] Column(int i) => Array.BinarySearch(Drawn, i) is >= 0 and var at ? drawn[at] : missing;
            var curves = new CurveSet(_nodes, JointCells.Block, Column);
            var columns = Enumerable.Range(0, _maturities).Select(Column).ToList();
            foreach (var (quantity, sum) in _quantities.Zip(sums))
            {
                var values = quantity.On(curves);
                Dense.AddScaled(sum, 1, values);
                columns.Add(quantity.IsMean ? Array.ConvertAll(sum, total => total / (months.Count + 1)) : values);
            }

            months.Add([.. columns]);
        }

        return [.. months];
    }
}
