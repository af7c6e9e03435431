using Grid.Client.Output;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;

namespace Grid.Client.Queries;

/// <summary>A stored run, and the models and horizons that a query asks of it. Empty lists ask for all.</summary>
internal sealed record RunQuery(GridSession Session, RunRecord Run, RunDefinition Definition, string[] Models, int[] Horizons)
{
    public bool Wants(string model) => Models.Length == 0 || Models.Contains(model);

    public bool Wants(string model, int horizon) => Wants(model) && (Horizons.Length == 0 || Horizons.Contains(horizon));

    public Task<T> AskAsync<T>(Func<ITableGrain, Task<T>> ask) => Session.TablesAsync(Run, ask);

    /// <param name="typed">Null for the study's own.</param>
    public string Benchmark(string? typed) => typed is null ? Definition.Study.Benchmark : StudyLoader.Resolve(Definition.Study, typed);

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
        var tables = (await AskAsync(grain => grain.AccuracyAsync(table))).Tables;
        var query = new TestQuery(table, [marks ?? AccuracyTest.Bootstrap], new());
        var tests = await AskAsync(grain => grain.TestsAsync(query));
        if (marks is null && tests.Cells.Length == 0)
        {
            query = query with { Tests = [study.Marks] };
            tests = await AskAsync(grain => grain.TestsAsync(query));
        }

        var untested = query.Tests is [AccuracyTest.Bootstrap] ? study.Names().Except(study.Bootstrapped().Names()).ToArray() : [];
        var legend =
            new SignificanceViews(Definition, query, tests).Legend(query.Tests[0])
            + (untested.Length == 0 ? "" : $" It leaves out {string.Join(", ", untested)}.");
        return (new(Definition, benchmark ?? study.Benchmark, tests.Cells, tests.Cells.Length == 0 ? null : legend), tables);
    }
}
