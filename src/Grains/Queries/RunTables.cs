using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;
using Grid.Numerics.Estimation;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;
using Grid.Numerics.Studies;

namespace Grid.Grains.Queries;

/// <summary>
/// Folds a run's stored results into tables and tests. The table grain calls it, and so does a local query, with no silo.
/// </summary>
public sealed class RunTables : IRunTables
{
    private const int WeightsPerMessage = 1_000_000;

    private readonly Memo _memo = new();
    private readonly string _manifestKey;
    private readonly RunResults _results;
    private readonly KeptAnswers _answers;
    private readonly IComputePool _pool;

    public RunTables(string manifestKey, IResultStore store, IComputePool pool)
        : this(manifestKey, store, new(store), pool) { }

    internal RunTables(string manifestKey, IResultStore store, RecentResults recent, IComputePool pool) =>
        (_manifestKey, _results, _answers, _pool) = (manifestKey, new(manifestKey, store, recent), new(manifestKey, store), pool);

    public Task<RunDefinition> DefinitionAsync() => _results.DefinitionAsync();

    public async Task<FitListing> FitsAsync(string model) => new(await _results.FitsAsync(model));

    public Task RequireForecastsAsync() => _results.CompleteManifestAsync();

    public Task<ForecastSeries> SeriesAsync(string model, int horizon) => _results.SeriesAsync(model, horizon);

    public async Task<WeightListing> WeightsAsync(string combination, int horizon, int skipped)
    {
        var weights = await _results.WeightsAsync(combination, horizon);
        var perOrigin = Array.Find(weights, origin => origin is not null)?.Sum(members => members.Length) ?? 1;
        return new([.. weights.Skip(skipped).Take(1 + WeightsPerMessage / perOrigin)]);
    }

    public async Task<OriginListing> OriginsAsync(int horizon) =>
        new(Accuracy.CommonOrigins(await _results.CountedAsync(horizon), horizon, null).Origins);

    public async Task<TableListing> AccuracyAsync(TableQuery query) =>
        new(await Task.WhenAll((await SamplesAsync(query)).Select(AccuracyAsync)));

    public async Task<TestListing> TestsAsync(TestQuery query)
    {
        var tests = query.Tests.Where(test => test != AccuracyTest.Bootstrap).ToArray();
        var samples = tests.Length == 0 ? [] : await SamplesAsync(query.Table);
        var cells = await Task.WhenAll(samples.Select(sample => TestsAsync(sample, tests, query.Settings)));
        var bootstrap = query.Tests.Contains(AccuracyTest.Bootstrap) ? await BootstrapAsync(query.Table) : null;
        return new(
            [.. cells.SelectMany(column => column).Concat(bootstrap?.Cells ?? []).OrderBy(cell => cell.Test)],
            bootstrap?.Replicated ?? new(0, 0, 0)
        );
    }

    public async Task<VerdictListing> VerdictsAsync(TableQuery query) =>
        new([.. (await Task.WhenAll((await SamplesAsync(query)).Select(VerdictsAsync))).SelectMany(verdicts => verdicts)]);

    public async Task<InSampleFit> InSampleAsync(InSampleQuery query)
    {
        var definition = await DefinitionAsync();
        var fits = await _memo.GetAsync(null, () => Task.FromResult(new InSampleFits(definition.Windows(), _pool, _manifestKey)));
        var spec = definition.Study.Models.First(model => model.Name == query.Model).Spec;
        return await fits.DescribeAsync(FitTask.InSample(spec, query.WindowEnd));
    }

    public Task KeepAnswersAsync(string run) => _answers.KeepAsync(run);

    private async Task<Sample[]> SamplesAsync(TableQuery query)
    {
        var study = (await DefinitionAsync()).Study;
        var horizons = query.Horizons.Length > 0 ? query.Horizons : study.Horizons;
        return Array.ConvertAll(horizons, horizon => new Sample(horizon, query.Targets, query.Benchmark ?? study.Benchmark));
    }

    private Task<AccuracyTable> AccuracyAsync(Sample sample) =>
        _answers.GetAsync($"accuracy {sample}", async () =>
        {
            var series = await _results.CountedAsync(sample.Horizon);
            return Accuracy.Tabulate(series, sample.BenchmarkIn(series), await _results.ActualAsync(), sample.Targets);
        });

    private Task<TestCell[]> TestsAsync(Sample sample, AccuracyTest[] tests, TestSettings settings) =>
        _answers.GetAsync($"{string.Join(' ', tests)} {settings} {sample}", async () =>
        {
            var series = await _results.CountedAsync(sample.Horizon);
            var tester = (await DefinitionAsync()).TestsOf(series, sample.Benchmark, sample.Targets, settings);
            return tests.SelectMany(tester.Run).ToArray();
        });

    private Task<SweepVerdict[]> VerdictsAsync(Sample sample) =>
        _answers.GetAsync($"verdicts {sample}", async () =>
        {
            var (definition, series) = (await DefinitionAsync(), await _results.CountedAsync(sample.Horizon));
            var compared = new ComparedCells(series, sample.BenchmarkIn(series), await _results.ActualAsync(), sample.Targets);
            var tests = definition.TestsOf(series, sample.Benchmark, sample.Targets, definition.Study.SoundConventions());
            var verdicts = new List<SweepVerdict>();
            foreach (var sweep in definition.Study.Sweeps)
            {
                var whole = await Task.WhenAll(sweep.Names().Select(name => _results.SeriesAsync(name, sample.Horizon)));
                verdicts.Add(SweepVerdict.Of(sweep.Name, compared, whole, tests));
            }

            return verdicts.ToArray();
        });

    /// <summary>From the replications stored so far. Null if the bootstrap did not cover the query's period or benchmark.</summary>
    private async Task<TestListing?> BootstrapAsync(TableQuery query)
    {
        var study = (await DefinitionAsync()).Study;
        if (study.Replications == 0 || !study.Periods().Contains(query.Targets) || (query.Benchmark ?? study.Benchmark) != study.Benchmark)
        {
            return null;
        }

        var tallies = Array.ConvertAll((await AccuracyAsync(query)).Tables, table => new BootstrapTally(study, query.Targets, table));
        var fits = new FitCounts(0, 0, 0);
        await foreach (var replication in _results.ReplicationsAsync())
        {
            Array.ForEach(tallies, tally => tally.Add(replication));
            fits = new(fits.Fits + replication.Fits, fits.Unconverged + replication.Unconverged, fits.Failed + replication.Failed);
        }

        return fits.Fits == 0 ? null : new([.. tallies.SelectMany(tally => tally.Cells)], fits);
    }

    /// <summary>What one table is made of.</summary>
    private sealed record Sample(int Horizon, Period? Targets, string Benchmark)
    {
        public ForecastSeries BenchmarkIn(ForecastSeries[] series) => series.First(model => model.Model == Benchmark);
    }
}
