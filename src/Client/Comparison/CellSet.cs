namespace Grid.Client.Comparison;

/// <summary>Some of a paper's cells, with either their published or their replicated values.</summary>
internal sealed class CellSet(IEnumerable<PublishedCell> cells, Func<PublishedCell, double> value)
{
    /// <summary>The cells whose values were asked of this set, or of any part of it.</summary>
    public HashSet<PublishedCell> Used { get; private init; } = [];

    /// <summary>Tables and models are wildcard patterns between spaces.</summary>
    public CellSet Of(string tables, string models) =>
        Where(cell => KnownDifference.Covers(tables, cell.Table) && KnownDifference.Covers(models, cell.Model));

    public CellSet At(params int[] horizons) => Where(cell => horizons.Contains(cell.Horizon ?? 0));

    /// <summary>Without the trace.</summary>
    public CellSet Maturities(double from = 3, double to = double.PositiveInfinity) =>
        Where(cell => cell.Months >= from && cell.Months <= to);

    public CellSet Traces() => Where(cell => cell.Maturity == "trace");

    public CellSet Where(Func<PublishedCell, bool> keep) => new(cells.Where(keep), value) { Used = Used };

    public IEnumerable<CellSet> By<TKey>(Func<PublishedCell, TKey> key) =>
        cells.GroupBy(key).Select(group => new CellSet(group, value) { Used = Used });

    public double Mean() => Values().Average();

    public double Min() => Values().Min();

    public double Max() => Values().Max();

    private IEnumerable<double> Values()
    {
        Used.UnionWith(cells);
        return cells.Select(value);
    }
}
