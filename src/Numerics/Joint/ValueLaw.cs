using Grid.Numerics.Algebra;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;

namespace Grid.Numerics.Joint;

/// <summary>
/// The forecast and the law of a value that follows from future curves, as a curve of one yield. The forecast is the value of the
/// forecast curves. A linear value has a closed form while floors are out of reach, and any other is integrated over <see cref="Strata"/>.
/// </summary>
/// <param name="nodes">Those of the origin, at the maturities of the law.</param>
internal sealed class ValueLaw(JointLaw law, CurveNodes nodes, ICurveValue value)
{
    /// <summary>In standard deviations. Even with fat tails, under one outcome in 20,000 falls this far.</summary>
    private const double OutOfReach = 8;

    /// <summary>How many draws a law without a closed form takes.</summary>
    public int Draws { get; init; } = 4096;

    /// <summary>The positions of the maturities that the value reads.</summary>
    public int[] Columns { get; } = ColumnsOf(nodes, value);

    /// <inheritdoc cref="Columns"/>
    public static int[] ColumnsOf(CurveNodes nodes, ICurveValue value)
    {
        var read = new SortedSet<int>();
        double[] Noted(int i)
        {
            read.Add(i);
            return [0];
        }

        value.On(new(nodes, 1, Noted));
        return [.. read];
    }

    /// <summary>Null if a fit failed.</summary>
    /// <param name="horizons">Ascending. The value is averaged over their curves.</param>
    public CurveForecast? Of(double[] horizons)
    {
        var curves = Array.ConvertAll(horizons, horizon => law.CurveAt(horizon));
        if (curves.Any(curve => curve is null))
        {
            return null;
        }

        var centre = curves.Average(curve => value.On(CurveSet.Of(nodes, curve!.Yields))[0]);
        if (!double.IsFinite(centre) || curves.Any(curve => Columns.Any(i => !new YieldLaw(curve!, i).Exists)))
        {
            return new([centre], null);
        }

        if (Columns.Length == 0 || horizons[^1] == 0)
        {
            return new([centre], [0]);
        }

        // A yield by itself keeps its law to the last digit.
        if (value is Quantity { Terms: [(1, Rate.Yield)] } && (curves, Columns) is ([var only], [var column]))
        {
            return only!.At(law.Maturities, [law.Maturities[column]]);
        }

        var cells = law.Over(horizons, Columns)!;
        var slopes = curves.SelectMany(curve => Slopes(curve!.Yields));
        var direction = cells.Direction([.. slopes.Zip(cells.Margins, (slope, margin) => slope * margin.Deviation / horizons.Length)]);
        var linear = new CurveForecast([centre], [Math.Sqrt(Dense.Dot(direction, direction))])
        {
            Law = new(FatTails: cells.Shape == UnitLaw.Fat, Floor: null),
        };
        var isPlain = cells.Margins.All(margin => !margin.IsGiven && margin.Centre - OutOfReach * margin.Deviation >= margin.Floor);
        return (isPlain && value.IsLinear(nodes.Kind)) || !double.IsFinite(linear.Deviations![0])
            ? linear
            : linear with { Sampled = Strata.Of(cells.Shape, Draws).Integrate(cells, direction, Mean) };
    }

    /// <summary>By the yields that it reads, as central differences over a basis point.</summary>
    private IEnumerable<double> Slopes(double[] yields)
    {
        const double Step = 0.005;
        double[] Moved(int i) => [.. Columns.SelectMany(moved => moved == i ? new[] { -Step, Step } : [0, 0], (_, by) => yields[i] + by)];
        return value.On(new(nodes, 2 * Columns.Length, Moved)).Chunk(2).Select(pair => (pair[1] - pair[0]) / (2 * Step));
    }

    /// <param name="yields">By cell, of a block of draws.</param>
    private double[] Mean(double[][] yields)
    {
        var means = new double[JointCells.Block];
        foreach (var curves in yields.Chunk(Columns.Length))
        {
            var values = value.On(new(nodes, means.Length, i => curves[Array.BinarySearch(Columns, i)]));
            Dense.AddScaled(means, (double)Columns.Length / yields.Length, values);
        }

        return means;
    }
}
