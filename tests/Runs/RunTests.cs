using Grid.Client.Queries;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;
using Grid.Silo.Hosting;
using Grid.Silo.Stores;
using Microsoft.Data.Sqlite;

namespace Grid.Tests.Runs;

public sealed class RunTests : IDisposable
{
    private readonly Workspace _workspace = new();
    private readonly string _study;

    public RunTests() => _study = _workspace.Write("small.toml", Samples.SmallStudy);

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task Threads_change_no_digit_and_the_grid_equals_a_plain_loop()
    {
        using var other = new Workspace();
        Assert.Equal(
            (await _workspace.GridAsync("run", _study, "--threads", "1")).Text,
            (await other.GridAsync("run", _study, "--threads", "5")).Text
        );
        Assert.Equal(await _workspace.ResultsAsync("small"), await other.ResultsAsync("small"));

        var (file, definition) = await new StudyLoader(new("", null, _ => { }), _ => { }).LoadAsync(
            new(_study),
            withBenchmark: true,
            CancellationToken.None
        );
        var series = LaneScheduler.Run(scheduler =>
            new StudyFitter(definition.Windows(), scheduler).ForecastAsync(definition.Study with { FirstOrigin = file.FirstOrigin!.Value })
        );
        Assert.Equal(
            series.SelectMany(model => model.Curves).SelectMany(curve => curve!.Yields),
            (await other.RowsAsync("forecasts", "small")).Select(row => row.Number("forecast"))
        );
    }

    [Fact]
    public async Task Only_what_is_new_is_computed()
    {
        async Task<double> ToRunAsync(string tasks, params string[] options) =>
            (await _workspace.RowsAsync(["run", _study, "--dry-run", .. options])).Single(row => row["tasks"] == tasks).Number("to_run");
        Assert.Equal(4 * 48, await ToRunAsync("fits"));
        Assert.False(File.Exists(_workspace.PathOf("grid.db")));
        Assert.Equal(0, (await _workspace.GridAsync("run", _study, "--models", "FADNS", "--bootstrap", "2")).Code);
        Assert.Equal(2 * 48, await ToRunAsync("fits"));

        // Two more months of two models, less the fit on the whole old sample that the bootstrap made.
        Assert.Equal(3, await ToRunAsync("fits", "--models", "FADNS", "--to", "2002-02"));
        Assert.Equal(3, await ToRunAsync("replications", "--models", "FADNS", "--bootstrap", "5"));
        Assert.Contains("0 fits computed", (await _workspace.GridAsync("run", _study, "--models", "FADNS", "--name", "again")).Error);
        Assert.Equal(0, (await _workspace.GridAsync("remove", "small")).Code);
        Assert.Equal(0, await ToRunAsync("fits", "--models", "FADNS"));
        Assert.Equal(2, await ToRunAsync("replications", "--models", "FADNS", "--bootstrap", "2"));
    }

    [Fact]
    public async Task The_tables_that_a_run_keeps_equal_those_folded_anew_and_go_with_the_run()
    {
        await _workspace.RowsAsync("run", _study, "--models", "RW,FADNS");
        string[] query = ["table", "small", "--format", "csv"];
        var kept = (await _workspace.GridAsync(query)).Text;
        var fromRw = (await _workspace.GridAsync([.. query, "--benchmark", "RW"])).Text;
        Assert.NotEqual(kept, fromRw);

        // They are the last results stored: a table and its tests for each of two horizons.
        await using var database = new SqliteDatabase(_workspace.PathOf("grid.db"));
        Task<int> ExecuteAsync(string sql) => database.UseAsync(writes: true, connection => connection.ExecuteAsync(sql));
        await ExecuteAsync("CREATE TABLE saved AS SELECT * FROM results");
        await ExecuteAsync("DELETE FROM results WHERE rowid > (SELECT max(rowid) - 4 FROM results)");
        Assert.Equal(kept, (await _workspace.GridAsync(query)).Text);

        // With them back, no forecast is read.
        const string Forecasts = "instr(payload, CAST('Deviations' AS BLOB))";
        await ExecuteAsync($"INSERT OR IGNORE INTO results SELECT * FROM saved; UPDATE results SET payload = x'c1' WHERE {Forecasts}");
        Assert.Equal(kept, (await _workspace.GridAsync(query)).Text);
        Assert.NotEqual(0, (await _workspace.GridAsync([.. query, "--benchmark", "RW"])).Code);

        Assert.Equal(0, (await _workspace.GridAsync("remove", "small")).Code);
        Assert.Equal(0, await ExecuteAsync("DELETE FROM results"));
    }

    [Fact]
    public async Task An_extended_bootstrap_equals_one_run_at_once_and_marks_the_tables()
    {
        using var other = new Workspace();
        await _workspace.RowsAsync("run", _study, "--models", "FADNS", "--bootstrap", "4");
        var table = await _workspace.RowsAsync("run", _study, "--models", "FADNS", "--bootstrap", "10");
        await other.RowsAsync("run", _study, "--models", "FADNS", "--bootstrap", "10", "--threads", "1");
        string[] query = ["tests", "small", "--test", "bootstrap", "--period", "1999-01:2000-12", "--format", "csv"];
        Assert.Equal((await other.GridAsync(query)).Text, (await _workspace.GridAsync(query)).Text);
        var tests = await _workspace.RowsAsync("tests", "small", "--test", "bootstrap");
        Assert.All(tests, row => Assert.Equal("10", row["count"]));
        Assert.Equal(
            table.Where(row => row["model"] == "FADNS").Select(row => (row["ratio"], row["mark"])),
            tests.Select(row => (row["statistic"], row.Number("p_value") <= 0.1 ? "*" : ""))
        );
    }

    /// <summary>
    /// Results that are missing here and there, as after any crash, are restored to the digit for every kind of model and combination.
    /// </summary>
    [Fact]
    public async Task Every_bundled_model_and_combination_resumes_to_the_same_bytes()
    {
        var definition = new RunDefinition
        {
            Study = Samples.Everything() with { FirstOrigin = Month.Of(1994, 12), Horizons = [1, 3], Benchmark = "0/RW" },
            Yields = Samples.Yields(66),
            Macro = Samples.Economy.Macro,
        };
        async Task<(string Digest, RunProgress Progress)> RunAsync(int threads)
        {
            await using var grid = await GridConnection.StartLocalAsync(
                () => ResultStores.OpenAsync(_workspace.PathOf("grid.db")),
                new("local", threads, Clustered: false)
            );
            var run = grid.Grains.GetGrain<IRunGrain>("all");
            await run.SubmitAsync(definition, $"{threads}", null);
            await ChildProcess.UntilAsync(async () => (await run.StatusAsync()).State != RunState.Running, "the run");
            var query = new RunQuery(new GridSession(grid, null, default), await run.StatusAsync(), definition, [], []);
            var series = await query.SeriesAsync(definition.Study.Names()).ToArrayAsync();
            var weights = await query.CombinedAsync(definition.Study.Combinations.Select(combination => combination.Name)).ToArrayAsync();
            return (Payload.Key(Payload.Pack((series, weights))), query.Run.Progress);
        }

        var whole = await RunAsync(2);
        await using (var database = new SqliteDatabase(_workspace.PathOf("grid.db")))
        {
            await database.UseAsync(writes: true, connection => connection.ExecuteAsync("DELETE FROM results WHERE key < '8'"));
        }

        var resumed = await RunAsync(3);
        Assert.Equal(0, whole.Progress.Failed);
        Assert.InRange(resumed.Progress.Fits.Cached, 0.4 * whole.Progress.Fits.Total, 0.6 * whole.Progress.Fits.Total);
        Assert.Equal(whole.Digest, resumed.Digest);
    }

    [Theory]
    [InlineData(9, 137)]
    [InlineData(2, 130)]
    public async Task A_run_that_was_killed_or_interrupted_finishes_with_the_same_bytes(int signal, int exitCode)
    {
        Needs.Signals();
        using var undisturbed = new Workspace();
        string[] command = ["run", _study, "--to", "2012-12", "--threads", "1"];
        await undisturbed.RowsAsync(command);
        await (await ResultStores.OpenAsync(_workspace.PathOf("grid.db"))).DisposeAsync();
        using (var child = ChildProcess.Grid(_workspace, command))
        {
            await Task.Factory.StartNew(
                () => SignalInMidRun(child, (Signal)signal),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            Assert.Equal(exitCode, (await child.EndAsync()).Code);
        }

        Assert.Equal("interrupted", (await _workspace.RowsAsync("runs")).Single()["state"]);
        Assert.Contains("unfinished", (await _workspace.GridAsync("table", "small")).Error);
        await _workspace.RowsAsync(command);
        Assert.InRange((await _workspace.RowsAsync("status", "small")).Single().Number("fits_cached"), 1, 4 * 180 - 1);
        Assert.Equal(await undisturbed.ResultsAsync("small"), await _workspace.ResultsAsync("small"));
    }

    [Fact]
    public async Task Commands_share_a_store_at_once()
    {
        using ChildProcess first = ChildProcess.Grid(_workspace, "run", _study, "--format", "csv"),
            twin = ChildProcess.Grid(_workspace, "run", _study, "--format", "csv"),
            other = ChildProcess.Grid(_workspace, "run", _study, "--name", "other", "--format", "csv");
        var outcomes = await Task.WhenAll(first.EndAsync(), twin.EndAsync(), other.EndAsync());
        Assert.Single(outcomes.Select(outcome => outcome.Text).Distinct());
        Assert.Equal(["finished", "finished"], (await _workspace.RowsAsync("runs")).Select(row => row["state"]));
    }

    [Fact]
    public async Task A_failed_fit_is_counted_and_left_out_of_every_row()
    {
        var file = _workspace.Write("gap.csv", Samples.Csv(Samples.Yields(90).Map((t, i, yield) => t == 80 && i > 1 ? double.NaN : yield)));
        var study = _workspace.Write(
            "gap.toml",
            "horizons = [1]\nfirst_origin = '1995-12'\nmodel = [{ name = 'DNS' }, { name = 'OLS', estimator = 'two-step' }]"
        );
        var run = await _workspace.GridAsync("run", study, "--yields", file);
        Assert.Contains("1 failed", run.Error);
        Assert.Contains("because some fit failed: 1 at horizon 1", run.Text);
        Assert.Contains("too few yields", (await _workspace.RowsAsync("fits", "gap")).Single(row => row["status"] == "failed")["reason"]);
        Assert.All((await _workspace.RowsAsync("table", "gap")).Where(row => row["maturity"] == "3"), row =>
            Assert.Equal("17", row["count"])
        );
    }

    /// <summary>
    /// Watches the store under its write lock, on a thread that other tests cannot starve, so that the run cannot end unseen.
    /// </summary>
    private void SignalInMidRun(ChildProcess child, Signal signal)
    {
        using var connection = new SqliteConnection($"Data Source={_workspace.PathOf("grid.db")};Pooling=false");
        connection.Open();
        for (; !child.Process.HasExited; Thread.Sleep(5))
        {
            using var transaction = connection.BeginTransaction();
            using var count = new SqliteCommand("SELECT count(*) FROM results", connection, transaction);
            if ((long)count.ExecuteScalar()! > 50)
            {
                child.Send(signal);
                return;
            }
        }
    }
}
