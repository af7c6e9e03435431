using Grid.Grains.Contracts;
using Grid.Numerics.Significance;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <param name="Long">As <c>grid table</c> gives it for this run alone.</param>
internal sealed record RunTable(string Name, RunDefinition Definition, Listing Long);

/// <summary>One cell of a run against the same of another run on the same data.</summary>
internal sealed record RunContest(string Run, string Against, double Ratio, TestCell Test);

/// <summary>Several runs' tables of one subject as one, with their mean wherever all of them have a row.</summary>
internal sealed class SideBySide
{
    public const string Mean = "(mean)";

    private readonly RunTable[] _runs;
    private readonly string _benchmark;
    private readonly RunContest[] _contests;
    private readonly string[] _columns;
    private readonly Row[] _rows;

    public SideBySide(RunTable[] runs, string benchmark, RunContest[] contests)
    {
        (_runs, _benchmark, _contests) = (runs, benchmark, contests);
        _columns = [.. runs[0].Long.Columns, "crps_ratio"];
        Row RowOf(RunTable run, object?[] cells) =>
            new(run.Name, [.. cells, (double)cells[Column("crps")]! / (double)cells[Column("benchmark_crps")]!]);
        var own = runs.SelectMany(run => run.Long.Rows, RowOf).ToArray();
        _rows = [.. own, .. own.GroupBy(PlaceOf).Where(alike => alike.Count() == runs.Length).Select(MeanOf)];
    }

    /// <summary>The tests' columns are empty for a run that has no earlier one on its data.</summary>
    public Listing Long()
    {
        var contests = _contests.ToDictionary(contest =>
            (contest.Run, (contest.Test.Model, contest.Test.Horizon, Listing.Maturity(contest.Test.Maturity)))
        );
        var rows =
            from row in _rows
            let contest = contests.GetValueOrDefault((row.Run, PlaceOf(row)))
            select (object?[])[.. row.Cells, row.Run, contest?.Against, contest?.Ratio, contest?.Test.Outcome.PValue];
        var listing = new Listing([.. _columns, "run", "against", "against_ratio", "against_p_value"], rows) { Notes = Notes() };
        return VariantColumns.AddTo(listing, new Study { Sweeps = [.. _runs.SelectMany(run => run.Definition.Study.Sweeps)] });
    }

    /// <summary>A table for each horizon and measure, over the whole curve or for the one quantity.</summary>
    public Listing[] Readable(bool withBands)
    {
        (string Column, string Title, bool IsShown)[] measures =
        [
            ("ratio", $"RMSPE as a ratio to that of {_benchmark}", true),
            ("crps_ratio", $"CRPS as a ratio to that of {_benchmark}", withBands),
            ("coverage_50", "share of outcomes inside the 50% band", withBands),
            ("coverage_90", "share of outcomes inside the 90% band", withBands),
            ("brier", "Brier score", _columns.Contains("brier")),
        ];
        Listing[] tables =
        [
            .. from horizon in _rows.Where(row => PlaceOf(row).Maturity is not double).GroupBy(row => PlaceOf(row).Horizon)
            orderby horizon.Key
            from measure in measures
            where measure.IsShown
            select Wide([.. horizon], measure.Column, measure.Title),
            .. _contests.Where(contest => contest.Test.Maturity is null).GroupBy(contest => (contest.Run, contest.Against)).Select(Tests),
        ];
        return [.. tables[..^1], tables[^1] with { Notes = [.. tables[^1].Notes, .. Notes()] }];
    }

    private static Listing Tests(IGrouping<(string Run, string Against), RunContest> contests)
    {
        var horizons = contests.Select(contest => contest.Test.Horizon).Distinct().ToArray();
        static string Shown(RunContest contest) =>
            contest.Test.Outcome == TestOutcome.Identical ? "identical"
            : double.IsNaN(contest.Test.Outcome.PValue) ? $"{Rounded.Narrow(contest.Ratio, "")}"
            : $"{Rounded.Narrow(contest.Ratio, "")} ({new Rounded(contest.Test.Outcome.PValue, 3)})";
        var rows = contests.GroupBy(contest => contest.Test.Model).Select(row => (object?[])[row.Key, .. row.Select(Shown)]);
        return new(["model", .. horizons.Select(horizon => Words.Months(horizon))], rows)
        {
            Title = $"{contests.Key.Run} against {contests.Key.Against}, on the forecasts that both have: the ratio of their RMSPEs",
            Notes = ["In brackets, the two-sided p-value of the Diebold-Mariano test, where there are enough forecasts."],
            Splits = true,
        };
    }

    private Listing Wide(Row[] rows, string measure, string title)
    {
        string[] names = [.. _runs.Select(run => run.Name), Mean];
        object? Shown(Row? row) =>
            row?.Cells[Column(measure)] is double value
                ? Rounded.Narrow(value, measure == "ratio" ? row.Cells[Column("mark")] as string ?? "" : "")
                : null;
        var lines = rows.GroupBy(row => PlaceOf(row).Model)
            .Where(model => model.Key != _benchmark || !measure.EndsWith("ratio", StringComparison.Ordinal))
            .Select(model => (object?[])[model.Key, .. names.Select(name => Shown(model.FirstOrDefault(row => row.Run == name)))]);
        var (_, horizon, subject) = PlaceOf(rows[0]);
        return new(["model", .. names], lines)
        {
            Title = $"{Words.Months(horizon)} ahead, {(subject is "trace" ? "over the whole curve" : subject)}: {title}",
            Splits = true,
        };
    }

    /// <summary>A note that only some runs have says which.</summary>
    private Note[] Notes() =>
        [
            .. _runs.SelectMany(run => run.Long.Notes.Distinct(), (run, note) => (run.Name, Note: note))
                .GroupBy(own => own.Note, own => own.Name)
                .Select(names => names.Count() == _runs.Length ? names.Key : names.Key.After(string.Join(", ", names))),
            .. RunDifferences.Sentences(_runs),
            Note.Routine("Each run is scored on its own months and maturities. Only yields on the same data are tested from run to run."),
        ];

    /// <summary>Of the scores. Counts, dates and marks have none.</summary>
    private Row MeanOf(IEnumerable<Row> rows)
    {
        object? Cell(string column, int i)
        {
            var cells = rows.Select(row => row.Cells[i]).ToArray();
            return column switch
            {
                "model" or "horizon" or "maturity" => cells[0],
                "note" => string.Join("; ", cells.OfType<string>().SelectMany(note => note.Split("; ")).Except([""])),
                _ => cells.All(cell => cell is double) ? cells.Average(cell => (double)cell!) : null,
            };
        }

        return new(Mean, [.. _columns.Select(Cell)]);
    }

    private int Column(string name) => Array.IndexOf(_columns, name);

    private (string Model, int Horizon, object Maturity) PlaceOf(Row row) =>
        ((string)row.Cells[Column("model")]!, (int)row.Cells[Column("horizon")]!, row.Cells[Column("maturity")]!);

    private sealed record Row(string Run, object?[] Cells);
}
