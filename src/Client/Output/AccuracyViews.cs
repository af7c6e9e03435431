using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Significance;

namespace Grid.Client.Output;

/// <summary>RMSPE tables: long for programs, and as the papers print them for people.</summary>
/// <param name="tests">The results behind the significance marks, of one test.</param>
/// <param name="legend">What the marks mean.</param>
internal sealed class AccuracyViews(RunDefinition definition, string benchmark, IEnumerable<TestCell> tests, string? legend)
{
    private readonly Caveats _caveats = new(definition);
    private readonly Dictionary<(string, int, double?), TestCell> _tests = tests.ToDictionary(cell =>
        (cell.Model, cell.Horizon, cell.Maturity)
    );

    public string Benchmark => benchmark;

    public string? Legend => legend;

    /// <summary>A few well-known maturities, or else some spread over the curve.</summary>
    public static double[] Headline(double[] maturities, int count = 6)
    {
        double[] familiar = [3, 120, 24, 60, 12, 360, 6, 36, 84, 240];
        var spread = Enumerable.Range(0, count).Select(i => maturities[i * (maturities.Length - 1) / (count - 1)]);
        return [.. familiar.Intersect(maturities).Concat(spread).Distinct().Take(count).Order()];
    }

    public TestCell? TestOf(AccuracyCell cell) => _tests.GetValueOrDefault((cell.Model, cell.Horizon, cell.Maturity));

    public Listing Long(IReadOnlyCollection<AccuracyTable> tables) =>
        new(
            [
                "model",
                "horizon",
                "maturity",
                "from",
                "to",
                "count",
                "rmspe",
                "ratio",
                "mark",
                "coverage_50",
                "coverage_90",
                "crps",
                "exploded",
                "left_out",
                "mean_error",
                "mae",
                "note",
            ],
            tables.SelectMany(
                table => table.Cells,
                (table, cell) =>
                    new object?[]
                    {
                        cell.Model,
                        cell.Horizon,
                        Listing.Maturity(cell.Maturity),
                        cell.Targets?.From,
                        cell.Targets?.To,
                        cell.Count,
                        cell.Rmspe,
                        cell.Ratio,
                        TestOf(cell)?.Mark() ?? "",
                        cell.Bands.Coverage50,
                        cell.Bands.Coverage90,
                        cell.Bands.Crps,
                        cell.Exploded,
                        table.LeftOut,
                        cell.MeanError,
                        cell.Mae,
                        _caveats.Of(cell.Model),
                    }
            )
        )
        {
            Notes = [.. Notes(tables)],
        };

    /// <summary>One row per model and one column per maturity. The benchmark's row holds its RMSPE, and the others their ratio to it.</summary>
    /// <param name="maturities">Null for all.</param>
    public Listing Wide(AccuracyTable table, IReadOnlyCollection<double>? maturities = null)
    {
        var rows = Rows(table, maturities);
        return new(
            ["model", "count", .. rows[0].Select(cell => Listing.Heading(cell.Maturity))],
            rows.Select(row =>
                (object?[])
                    [
                        row[0].Model,
                        row[0].Count,
                        .. row.Select(cell =>
                            Rounded.Narrow(cell.Model == benchmark ? cell.Rmspe : cell.Ratio, TestOf(cell)?.Mark() ?? "")
                        ),
                    ]
            )
        )
        {
            Title = $"{Span(rows[0][0])}: RMSPE of {benchmark} in percent, and ratios to it",
            Splits = true,
        };
    }

    /// <summary>How well each model's bands held, over all maturities together.</summary>
    public Listing Bands(AccuracyTable table)
    {
        var traces = Array.ConvertAll(Rows(table, []), row => row[0]);
        return new(
            ["model", "count", "in 50% band", "in 90% band", "CRPS", "mean error", "MAE"],
            traces.Select(cell =>
                new object?[]
                {
                    cell.Model,
                    cell.Count,
                    new Rounded(cell.Bands.Coverage50, 3),
                    new Rounded(cell.Bands.Coverage90, 3),
                    new Rounded(cell.Bands.Crps, 4),
                    new Rounded(cell.MeanError, 3),
                    new Rounded(cell.Mae, 3),
                }
            )
        )
        {
            Title = $"{Span(traces[0])}: share of outcomes inside the bands, and mean scores in percent, over all maturities",
        };
    }

    /// <summary>A table per horizon, with the notes under the last.</summary>
    public IEnumerable<Listing> Each(AccuracyTable[] tables, Func<AccuracyTable, Listing> view) =>
        tables.Select((table, index) => view(table) with { Notes = index == tables.Length - 1 ? [.. Notes(tables)] : [] });

    /// <summary>By model, the benchmark first; within a row, the trace first.</summary>
    public AccuracyCell[][] Rows(AccuracyTable table, IReadOnlyCollection<double>? maturities) =>
        [
            .. table
                .Cells.Where(cell => cell.Maturity is not { } months || (maturities?.Contains(months) ?? true))
                .GroupBy(cell => cell.Model)
                .OrderBy(row => row.Key != benchmark)
                .Select(row => row.OrderBy(cell => cell.Maturity is not null).ToArray()),
        ];

    public IEnumerable<string> Notes(IReadOnlyCollection<AccuracyTable> tables) =>
        UnequalSamples(tables).Concat(Warnings(tables)).Prepend(legend).OfType<string>();

    public IEnumerable<string> Warnings(IReadOnlyCollection<AccuracyTable> tables)
    {
        var cells = tables.SelectMany(table => table.Cells).ToArray();
        var leftOut = tables
            .Where(table => table.LeftOut > 0)
            .Select(table => $"{table.LeftOut} at horizon {table.Cells[0].Horizon}")
            .ToArray();
        var exploded = cells
            .Where(cell => cell is { Maturity: null, Exploded: > 0 })
            .GroupBy(cell => cell.Model, (model, own) => $"{model} {own.Sum(cell => cell.Exploded)}")
            .ToArray();
        string?[] notes =
        [
            leftOut.Length == 0
                ? null
                : $"Origins left out of every row because some fit failed: {string.Join(", ", leftOut)}. `grid fits` gives the reasons.",
            exploded.Length == 0
                ? null
                : $"Forecasts that missed by over {Accuracy.Explosion} points, and count as they are: {string.Join(", ", exploded)}.",
        ];
        return notes.OfType<string>().Concat(_caveats.Sentences(cells.Select(cell => cell.Model)));
    }

    /// <summary>What the one count of a row does not tell.</summary>
    private IEnumerable<string> UnequalSamples(IReadOnlyCollection<AccuracyTable> tables)
    {
        var rows = tables.Select(table => Rows(table, null)).ToArray();
        var gapped = rows.SelectMany(table => table[0].Where(cell => cell.Count < table[0][0].Count))
            .Select(cell => cell.Maturity)
            .Distinct()
            .ToArray();
        if (gapped.Length > 0)
        {
            yield return $"Missing yields leave fewer forecasts than the count at {(gapped.Length > 6 ? $"{gapped.Length} maturities" : string.Join(", ", gapped.Select(Listing.Heading)))}.";
        }

        if (rows.Any(table => table.Any(row => row[0].Count > 0 && row[0].Count < table[0][0].Count)))
        {
            yield return $"A row with a lower count is compared with {benchmark} over its own months.";
        }
    }

    private static string Span(AccuracyCell cell) =>
        $"{Words.Count(cell.Horizon, "month")} ahead{(cell.Targets is { } targets ? $", {targets.From} to {targets.To}" : "")}";
}
