using Grid.Numerics.Evaluation;

namespace Grid.Client.Output;

/// <summary>The order of a table's rows. Only rows with nearly all of the benchmark's forecasts have a place in it.</summary>
internal sealed class Ranking(AccuracyTable table, string benchmark)
{
    private readonly AccuracyCell _whole = table.Cells.First(cell => cell.Model == benchmark && cell.Maturity is null);

    /// <summary>The traces that have a ratio, but too few of the benchmark's forecasts for a rank.</summary>
    public IEnumerable<AccuracyCell> Unranked =>
        table.Cells.Where(cell => cell is { Maturity: null, Ratio: not double.NaN, RankedRatio: double.NaN });

    /// <summary>Whether a rival is ahead of the benchmark, on the shared forecasts and on its own.</summary>
    public static bool Wins(AccuracyCell cell) => Math.Max(cell.RankedRatio, cell.Ratio) < 1 - ComparedCells.Tie;

    /// <summary>The best first. The benchmark goes before every row that does not beat it.</summary>
    /// <param name="maturity">Null for the trace.</param>
    public IEnumerable<AccuracyCell> At(double? maturity) =>
        table
            .Cells.Where(cell => cell.Maturity == maturity && double.IsFinite(cell.RankedRatio))
            .OrderByDescending(Wins)
            .ThenBy(cell => cell.Model != benchmark)
            .ThenBy(cell => cell.RankedRatio);

    /// <summary>"1 of 5 maturities", for a trace that lacks some of the benchmark's. Otherwise null.</summary>
    public string? MaturitiesOf(AccuracyCell cell) =>
        cell is { Maturity: null, Count: > 0 } && cell.Maturities < _whole.Maturities
            ? $"{cell.Maturities} of {_whole.Maturities} maturities"
            : null;

    /// <summary>What an unranked trace has of the benchmark's forecasts.</summary>
    public string CoverOf(AccuracyCell cell) => MaturitiesOf(cell) ?? $"{Math.Floor(100.0 * cell.Forecasts / _whole.Forecasts)}%";

    /// <summary>What every trace is over: a benchmark that lacks a maturity takes it from all.</summary>
    public string Reach(int maturities) =>
        _whole.Count > 0 && _whole.Maturities < maturities ? $"{_whole.Maturities} of the {maturities} maturities" : "the whole curve";
}
