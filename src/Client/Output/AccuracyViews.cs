using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Significance;

namespace Grid.Client.Output;

/// <summary>RMSPE tables: long for programs, and as the papers print them for people.</summary>
/// <param name="tests">The results behind the significance marks, of one test.</param>
/// <param name="legend">What the marks mean.</param>
internal sealed class AccuracyViews(RunDefinition definition, string benchmark, IEnumerable<TestCell> tests, string? legend)
{
    private const int MostNamed = 6;
    private const int MostUnranked = 3;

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

    public Ranking RankingOf(AccuracyTable table) => new(table, benchmark);

    /// <inheritdoc cref="Ranking.Reach"/>
    public string Reach(AccuracyTable table) => RankingOf(table).Reach(table.Cells.Count(cell => cell.Model == benchmark) - 1);

    public Listing Long(IReadOnlyCollection<AccuracyTable> tables)
    {
        (string Name, Func<AccuracyCell, AccuracyTable, Ranking, object?> Value)[] columns =
        [
            ("model", (cell, _, _) => cell.Model),
            ("horizon", (cell, _, _) => cell.Horizon),
            ("maturity", (cell, _, _) => Listing.Maturity(cell.Maturity)),
            ("from", (cell, _, _) => cell.Targets?.From),
            ("to", (cell, _, _) => cell.Targets?.To),
            ("count", (cell, _, _) => cell.Count),
            ("rmspe", (cell, _, _) => cell.Rmspe),
            ("ratio", (cell, _, _) => cell.Ratio),
            ("mark", (cell, _, _) => TestOf(cell)?.Mark() ?? ""),
            ("coverage_50", (cell, _, _) => cell.Bands.Coverage50),
            ("coverage_90", (cell, _, _) => cell.Bands.Coverage90),
            ("crps", (cell, _, _) => cell.Bands.Crps),
            ("exploded", (cell, _, _) => cell.Exploded),
            ("left_out", (_, table, _) => table.LeftOut),
            ("mean_error", (cell, _, _) => cell.MeanError),
            ("mae", (cell, _, _) => cell.Mae),
            ("note", (cell, _, ranking) => NoteOn(cell, ranking)),
            ("forecasts", (cell, _, _) => cell.Forecasts),
            ("band_count", (cell, _, _) => cell.BandCount),
            ("ranked_ratio", (cell, _, _) => cell.RankedRatio),
            ("benchmark_rmspe", (cell, _, _) => cell.Benchmark.Rmspe),
            ("benchmark_coverage_50", (cell, _, _) => cell.Benchmark.Bands.Coverage50),
            ("benchmark_coverage_90", (cell, _, _) => cell.Benchmark.Bands.Coverage90),
            ("benchmark_crps", (cell, _, _) => cell.Benchmark.Bands.Crps),
            ("benchmark_mean_error", (cell, _, _) => cell.Benchmark.MeanError),
            ("benchmark_mae", (cell, _, _) => cell.Benchmark.Mae),
            ("interval_score_50", (cell, _, _) => cell.Bands.Interval50),
            ("interval_score_90", (cell, _, _) => cell.Bands.Interval90),
            ("benchmark_interval_score_50", (cell, _, _) => cell.Benchmark.Bands.Interval50),
            ("benchmark_interval_score_90", (cell, _, _) => cell.Benchmark.Bands.Interval90),
        ];
        var rows =
            from table in tables
            let ranking = RankingOf(table)
            from cell in table.Cells
            select Array.ConvertAll(columns, column => column.Value(cell, table, ranking));
        return new(Array.ConvertAll(columns, column => column.Name), rows) { Notes = [.. Notes(tables)] };
    }

    /// <summary>A row per model and a column per maturity. The benchmark's holds its RMSPE, and the others their ratio to it.</summary>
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

    /// <summary>
    /// How well each model's bands held, over all maturities together. Rows on other forecasts or bands than the benchmark's stand
    /// under a row of its scores on just those.
    /// </summary>
    public Listing Bands(AccuracyTable table)
    {
        var traces = Array.ConvertAll(Rows(table, []), row => row[0]);
        var whole = traces[0].Benchmark;
        Scores Beside(AccuracyCell cell) =>
            cell.Count == 0 || (cell.BandCount == 0 && cell.Benchmark with { Bands = whole.Bands } == whole) ? whole : cell.Benchmark;
        var rows = new List<object?[]>();
        foreach (var alike in traces.GroupBy(Beside))
        {
            if (alike.Key != whole && alike.First() is var first && first.Benchmark != Scores.Unknown)
            {
                rows.Add(BandRow($"{benchmark} on the forecasts of {first.Model}", first, first.Benchmark));
            }

            rows.AddRange(alike.Select(cell => BandRow(cell.Model, cell, new(cell.Rmspe, cell.MeanError, cell.Mae, cell.Bands))));
        }

        return new(["model", "count", "in 50% band", "in 90% band", "CRPS", "mean error", "MAE", "with bands", "90% interval score"], rows)
        {
            Splits = true,
            Title = $"{Span(traces[0])}: share of outcomes inside the bands, and mean scores in percent, over all maturities",
            Notes = rows.Count > traces.Length ? [$"Hold a row only against the nearest row of {benchmark} above it."] : [],
        };
    }

    /// <summary>A table per horizon, with the notes under the last.</summary>
    public IEnumerable<Listing> Each(AccuracyTable[] tables, Func<AccuracyTable, Listing> view) =>
        tables.Select(view).Select((shown, k) => k < tables.Length - 1 ? shown : shown with { Notes = [.. shown.Notes, .. Notes(tables)] });

    /// <summary>By model, the benchmark first; within a row, the trace first.</summary>
    public AccuracyCell[][] Rows(AccuracyTable table, IReadOnlyCollection<double>? maturities) =>
        [
            .. table
                .Cells.Where(cell => cell.Maturity is not { } months || (maturities?.Contains(months) ?? true))
                .GroupBy(cell => cell.Model)
                .OrderBy(row => row.Key != benchmark)
                .Select(row => row.OrderBy(cell => cell.Maturity is not null).ToArray()),
        ];

    public IEnumerable<Note> Notes(IReadOnlyCollection<AccuracyTable> tables) =>
        UnequalSamples(tables).Prepend(legend).OfType<string>().Select(Note.Routine).Concat(Warnings(tables));

    public IEnumerable<Note> Warnings(IReadOnlyCollection<AccuracyTable> tables)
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
                : $"Forecasts that missed by over {Accuracy.Explosion} points, and count as they are: {Words.Some(exploded, 30)}.",
            Unranked(tables),
        ];
        return [.. notes.OfType<string>(), .. _caveats.Sentences(cells.Select(cell => cell.Model))];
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
            var where = gapped.Length > MostNamed ? $"{gapped.Length} maturities" : string.Join(", ", gapped.Select(Listing.Heading));
            yield return $"Missing yields leave fewer forecasts than the count at {where}.";
        }

        if (rows.Any(table => table.Any(row => row[0].Count > 0 && row[0].Count < table[0][0].Count)))
        {
            yield return $"A row with a lower count is compared with {benchmark} over its own months.";
        }
    }

    private string? Unranked(IEnumerable<AccuracyTable> tables)
    {
        var rows = tables
            .Select(RankingOf)
            .SelectMany(ranking => ranking.Unranked, (ranking, cell) => (cell.Model, Cover: ranking.CoverOf(cell)))
            .DistinctBy(row => row.Model)
            .ToArray();
        var named = string.Join(", ", rows.Take(MostUnranked).Select(row => $"{row.Model} ({row.Cover})"));
        return rows.Length == 0
            ? null
            : $"Not ranked, nor comparable with other rows, for having only part of the forecasts of {benchmark}: {named}"
                + (rows.Length > MostUnranked ? $" and {rows.Length - MostUnranked} more." : ".");
    }

    private string NoteOn(AccuracyCell cell, Ranking ranking) =>
        ranking.MaturitiesOf(cell) is { } part ? $"{_caveats.Of(cell.Model)}; only {part}".TrimStart(';', ' ') : _caveats.Of(cell.Model);

    private static object?[] BandRow(string name, AccuracyCell counts, Scores scores) =>
        [
            name,
            counts.Count,
            new Rounded(scores.Bands.Coverage50, 3),
            new Rounded(scores.Bands.Coverage90, 3),
            new Rounded(scores.Bands.Crps, 4),
            new Rounded(scores.MeanError, 3),
            new Rounded(scores.Mae, 3),
            counts.BandCount,
            new Rounded(scores.Bands.Interval90, 3),
        ];

    private static string Span(AccuracyCell cell) =>
        $"{Words.Count(cell.Horizon, "month")} ahead{(cell.Targets is { } targets ? $", {targets.From} to {targets.To}" : "")}";
}
