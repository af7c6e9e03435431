using Grid.Numerics.Evaluation;
using Grid.Numerics.Studies;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Output;

/// <summary>The variants that share some keys' values, and their trace ratios. The median is proof against one that explodes.</summary>
internal sealed record SweepEffect(string[] Values, double[] Ratios)
{
    public double Median => Ratios.Median();

    public double Best => Ratios.DefaultIfEmpty(double.NaN).Min();
}

/// <summary>How a sweep's error at one horizon depends on its keys. Only ranked variants count, on the forecasts that they share.</summary>
internal sealed class SweepEffects(Sweep sweep, AccuracyTable table)
{
    private readonly Dictionary<string, double> _ratios = table
        .Cells.Where(cell => cell is { Maturity: null, RankedRatio: not double.NaN })
        .ToDictionary(cell => cell.Model, cell => cell.RankedRatio);

    public int Horizon => table.Cells[0].Horizon;

    /// <summary>In the order of the study's values.</summary>
    public SweepEffect[] By(params string[] keys)
    {
        string[] ValuesOf(Variant variant) => Array.ConvertAll(keys, key => variant.Values[Array.IndexOf(sweep.Keys, key)]);
        double[] RatiosOf(IEnumerable<Variant> variants) =>
            [.. variants.Where(variant => _ratios.ContainsKey(variant.Name)).Select(variant => _ratios[variant.Name])];
        var groups = sweep.Variants.GroupBy(variant => string.Join('\n', ValuesOf(variant)));
        return [.. groups.Select(alike => new SweepEffect(ValuesOf(alike.First()), RatiosOf(alike)))];
    }

    public string[] ValuesOf(string key) => Array.ConvertAll(By(key), effect => effect.Values[0]);

    /// <summary>By the value of one key and then of another; NaN where there is no variant.</summary>
    public double[][] Medians(string down, string across)
    {
        var medians = By(down, across).ToDictionary(effect => (effect.Values[0], effect.Values[1]), effect => effect.Median);
        var columns = ValuesOf(across);
        return Array.ConvertAll(ValuesOf(down), row =>
            Array.ConvertAll(columns, column => medians.GetValueOrDefault((row, column), double.NaN))
        );
    }

    /// <summary>How far apart the medians of a key's values lie.</summary>
    public double Spread(string key) =>
        By(key).Select(effect => effect.Median).Where(double.IsFinite).ToArray() is [_, ..] medians ? medians.Max() - medians.Min() : 0;
}
