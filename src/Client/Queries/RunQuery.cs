using Grid.Client.Output;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Combinations;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;

namespace Grid.Client.Queries;

/// <summary>A stored run, and the models and horizons that a query asks of it. Empty lists ask for all.</summary>
internal sealed record RunQuery(Session Session, RunRecord Run, RunDefinition Definition, string[] Models, int[] Horizons)
{
    /// <summary>About 20 MB.</summary>
    private const int CellsPerMessage = 100_000;

    /// <summary>If given, tables and tests are of its quantity, and not of the yields.</summary>
    public DerivedResults? Derived { get; init; }

    public bool Wants(string model) => Models.Length == 0 || Models.Contains(model);

    public bool Wants(string model, int horizon) => Wants(model) && (Horizons.Length == 0 || Horizons.Contains(horizon));

    public Task<T> AskAsync<T>(Func<IRunTables, Task<T>> ask) => Session.TablesAsync(Run, ask);

    /// <param name="typed">Null for the study's own.</param>
    public string Benchmark(string? typed) => typed is null ? Definition.Study.Benchmark : ModelNames.One(Definition.Study, typed);

    /// <summary>Refused while any forecast of the run is missing.</summary>
    public Task RequireForecastsAsync() => TellAsync(tables => tables.RequireForecastsAsync());

    /// <summary>Leaves the tables and tests that were asked for so far in the store, for later queries.</summary>
    public Task KeepAnswersAsync() => TellAsync(tables => tables.KeepAnswersAsync(Run.Name));

    /// <summary>The wanted forecasts of some models and combinations, each asked for only when it is reached.</summary>
    public async IAsyncEnumerable<ForecastSeries> SeriesAsync(IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            foreach (var horizon in Definition.Study.Horizons.Where(horizon => Wants(name, horizon)))
            {
                yield return await AskAsync(tables => tables.SeriesAsync(name, horizon));
            }
        }
    }

    /// <summary>Likewise for combinations, with their weights.</summary>
    public async IAsyncEnumerable<Combined> CombinedAsync(IEnumerable<string> names)
    {
        await foreach (var series in SeriesAsync(names))
        {
            var weights = new List<double[][]?>();
            while (weights.Count < series.Curves.Length)
            {
                weights.AddRange((await AskAsync(tables => tables.WeightsAsync(series.Model, series.Horizon, weights.Count))).Weights);
            }

            yield return new(series, [.. weights]);
        }
    }

    /// <summary>One table per horizon.</summary>
    public async Task<AccuracyTable[]> AccuracyAsync(TableQuery query)
    {
        var all = new List<AccuracyTable>();
        foreach (var horizon in Derived?.Horizons ?? [])
        {
            all.Add(await Derived!.AccuracyAsync(horizon, query.Targets, query.Benchmark ?? Definition.Study.Benchmark));
        }

        foreach (var piece in Derived is null ? Pieces(query, tests: 1) : [])
        {
            all.AddRange((await AskAsync(tables => tables.AccuracyAsync(piece))).Tables);
        }

        return [.. all];
    }

    public async Task<TestListing> TestsAsync(TestQuery query)
    {
        if (Derived is not null)
        {
            return await Derived.TestsAsync(query);
        }

        var listings = new List<TestListing>();
        foreach (var piece in Pieces(query.Table, query.Tests.Length))
        {
            listings.Add(await AskAsync(tables => tables.TestsAsync(query with { Table = piece })));
        }

        return listings[0] with
        {
            Cells = [.. listings.SelectMany(listing => listing.Cells).OrderBy(cell => cell.Test)],
        };
    }

    /// <summary>RMSPE tables with significance marks.</summary>
    /// <param name="marks">Null for the bootstrap where it was run, and otherwise the study's own test.</param>
    public async Task<(AccuracyViews Views, AccuracyTable[] Tables)> TablesAsync(
        Period? targets,
        string? benchmark = null,
        AccuracyTest? marks = null
    )
    {
        var study = Definition.Study;
        var table = new TableQuery(Horizons, targets, benchmark);
        var tables = await AccuracyAsync(table);
        var query = new TestQuery(table, [marks ?? AccuracyTest.Bootstrap], study.TestConventions());
        var tests = await TestsAsync(query);
        if (marks is null && tests.Cells.Length == 0)
        {
            query = query with { Tests = [study.Marks] };
            tests = await TestsAsync(query);
        }

        var untested = query.Tests is [AccuracyTest.Bootstrap] ? study.Names().Except(study.Bootstrapped().Names()).ToArray() : [];
        var legend =
            new SignificanceViews(Definition, query, tests).Legend(query.Tests[0])
            + (untested.Length == 0 ? "" : $" It leaves out {Words.Some(untested, 30)}.");
        return (new(Definition, benchmark ?? study.Benchmark, tests.Cells, tests.Cells.Length == 0 ? null : legend), tables);
    }

    /// <summary>The sweeps that have a wanted variant, with their verdicts.</summary>
    /// <param name="tables">Those of the same period.</param>
    public async Task<SweepViews[]> SweepsAsync(AccuracyViews views, AccuracyTable[] tables, Period? targets)
    {
        var sweeps = Array.FindAll(Definition.Study.Sweeps, sweep => sweep.Names().Any(Wants));
        var query = new TableQuery(Horizons, targets, views.Benchmark);
        var verdicts = sweeps.Length == 0 ? [] : (await AskAsync(run => run.VerdictsAsync(query))).Verdicts;
        return Array.ConvertAll(sweeps, sweep =>
            new SweepViews(Definition, sweep, views, tables, Array.FindAll(verdicts, verdict => verdict.Sweep == sweep.Name))
        );
    }

    private Task<bool> TellAsync(Func<IRunTables, Task> tell) =>
        AskAsync(async tables =>
        {
            await tell(tables);
            return true;
        });

    /// <summary>The query, for as many horizons at a time as suit one message.</summary>
    private IEnumerable<TableQuery> Pieces(TableQuery query, int tests)
    {
        var cellsPerHorizon = tests * Definition.Study.Names().Count() * (Definition.Yields.Maturities.Length + 1);
        var horizons = query.Horizons.Length > 0 ? query.Horizons : Definition.Study.Horizons;
        return horizons.Chunk(1 + CellsPerMessage / cellsPerHorizon).Select(some => query with { Horizons = some });
    }
}
