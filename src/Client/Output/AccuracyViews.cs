using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;

namespace Grid.Client.Output;

/// <summary>RMSPE tables: long for programs, and as the papers print them for people.</summary>
internal sealed class AccuracyViews(RunDefinition definition, string benchmark)
{
    private readonly Caveats _caveats = new(definition);

    /// <summary>The significance mark of a cell.</summary>
    public Func<AccuracyCell, string> Mark { get; init; } = _ => "";

    /// <summary>What the marks mean.</summary>
    public string? MarkNote { get; init; }

    public Listing Long(IEnumerable<AccuracyTable> tables) => new(
        ["model", "horizon", "maturity", "from", "to", "count", "rmspe", "ratio", "mark", "left_out", "note"],
        tables.SelectMany(table => table.Cells, (table, cell) => new object?[]
        {
            cell.Model, cell.Horizon, Listing.Maturity(cell.Maturity), cell.Targets?.From, cell.Targets?.To, cell.Count, cell.Rmspe, cell.Ratio,
            Mark(cell), table.LeftOut, _caveats.Of(cell.Model),
        }))
    { Notes = [.. Notes(tables)] };

    /// <summary>One row per model and one column per maturity. The benchmark's row holds its RMSPE, and the others their ratio to it.</summary>
    /// <param name="maturities">Null for all.</param>
    public Listing Wide(AccuracyTable table, IReadOnlyCollection<double>? maturities = null)
    {
        var rows = table.Cells.Where(cell => cell.Maturity is not { } months || (maturities?.Contains(months) ?? true))
            .GroupBy(cell => cell.Model).OrderBy(row => row.Key != benchmark).Select(row => row.OrderBy(cell => cell.Maturity is not null).ToArray()).ToArray();
        var whole = rows[0][0];
        return new(
            ["model", "count", .. rows[0].Select(cell => cell.Maturity is { } months ? $"{Listing.Display(months)}m" : "trace")],
            rows.Select(row => (object?[])[row[0].Model, row[0].Count, .. row.Select(cell => new Rounded(cell.Model == benchmark ? cell.Rmspe : cell.Ratio, 3, Mark(cell)))]))
        {
            Title = $"{Words.Count(whole.Horizon, "month")} ahead{(whole.Targets is { } targets ? $", {targets.From} to {targets.To}" : "")}: RMSPE of {benchmark} in percent, and ratios to it",
            Splits = true,
        };
    }

    /// <summary>A wide table per horizon, with the notes under the last.</summary>
    public IEnumerable<Listing> AllWide(AccuracyTable[] tables, IReadOnlyCollection<double>? maturities = null) =>
        tables.Select((table, index) => Wide(table, maturities) with { Notes = index == tables.Length - 1 ? [.. Notes(tables)] : [] });

    public IEnumerable<string> Notes(IEnumerable<AccuracyTable> tables)
    {
        var leftOut = tables.Where(table => table.LeftOut > 0).Select(table => $"{table.LeftOut} at horizon {table.Cells[0].Horizon}").ToArray();
        if (leftOut.Length > 0)
        {
            yield return $"Origins left out of every row because some fit failed: {string.Join(", ", leftOut)}. `grid fits` gives the reasons.";
        }

        foreach (var note in _caveats.Sentences(tables.SelectMany(table => table.Cells).Select(cell => cell.Model)).Prepend(MarkNote).OfType<string>())
        {
            yield return note;
        }
    }

    /// <summary>A few well-known maturities, or else some spread over the curve.</summary>
    public static double[] Headline(double[] maturities, int count = 6)
    {
        double[] familiar = [3, 12, 24, 60, 120, 360, 6, 36, 84, 240];
        var spread = Enumerable.Range(0, count).Select(i => maturities[i * (maturities.Length - 1) / (count - 1)]);
        return [.. familiar.Intersect(maturities).Concat(spread).Distinct().Take(count).Order()];
    }
}
