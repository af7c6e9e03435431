using Grid.Client.Output;
using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;

namespace Grid.Client.Queries;

/// <summary>Holds each run's forecasts against those of the same names in the first run before it that has the same data.</summary>
internal static class RunContests
{
    public static async Task<RunContest[]> OfAsync(RunQuery[] runs, Period? targets)
    {
        var contests = new List<RunContest>();
        foreach (var (index, run) in runs.Index())
        {
            if (runs.Take(index).FirstOrDefault(earlier => HaveSameData(earlier.Definition, run.Definition)) is not { } rival)
            {
                continue;
            }

            var (study, other) = (run.Definition.Study, rival.Definition.Study);
            await foreach (var own in run.SeriesAsync(study.Names().Intersect(other.Names()).Where(name => run.Wants(name))))
            {
                if (other.Horizons.Contains(own.Horizon))
                {
                    var reference = other.Counted(await rival.AskAsync(tables => tables.SeriesAsync(own.Model, own.Horizon)));
                    contests.AddRange(Contests(run, rival.Run.Name, study.Counted(own), reference with { Model = "" }, targets));
                }
            }
        }

        return [.. contests];
    }

    private static IEnumerable<RunContest> Contests(RunQuery run, string rival, ForecastSeries own, ForecastSeries theirs, Period? targets)
    {
        var (study, actual) = (run.Definition.Study, run.Definition.Actual());
        var cells = Accuracy.Tabulate([own], theirs, actual, targets).Cells;
        var tests = new ForecastTests([own], theirs, actual, targets, study.SoundConventions(), study.Seed);
        return cells.Zip(tests.Run(AccuracyTest.DieboldMariano), (cell, test) => new RunContest(run.Run.Name, rival, cell.Ratio, test));
    }

    /// <summary>The same maturities, with the same yields in the months that both samples have.</summary>
    private static bool HaveSameData(RunDefinition one, RunDefinition other)
    {
        var (first, second) = (one.Actual(), other.Actual());
        var shared = first.Period.Months().Where(second.Period.Contains).ToArray();
        return first.Maturities.SequenceEqual(second.Maturities)
            && shared.Length > 0
            && shared.All(month => first.Row(month).SequenceEqual(second.Row(month)));
    }
}
