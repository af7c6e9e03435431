using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Numerics.Evaluation;

namespace Grid.Client.Commands;

/// <summary>What <c>grid run</c> shows once its runs have finished.</summary>
internal static class RunEnding
{
    /// <summary>Gives the exit code.</summary>
    public static async Task<int> ShowAsync(Invocation call, RunQuery[] runs)
    {
        var all = new List<Result>();
        foreach (var query in runs)
        {
            var (run, fits) = (query.Run, query.Run.Progress.Fits);
            var ending =
                $"Finished{(runs.Length > 1 ? $" {run.Name}" : "")} in {RunViews.Duration(run.Updated - run.Started)}: "
                + $"{Words.Count(fits.Done - fits.Cached, "fit")} computed, {fits.Cached:N0} cached. {RunViews.Outcomes(run)}";
            call.Terminal.Note(new(ending, IsWarning: run.Progress.Unconverged + run.Progress.Failed > 0));
            var (views, tables) = await query.TablesAsync(null);
            all.Add(new(query, views, tables, await query.SweepsAsync(views, tables, null)));
            await query.KeepAnswersAsync();
        }

        _ = all is [var only] ? call.Show(only.Query.Definition.Study, OfOne(call, only)) : call.Show(await OfSeveralAsync(call, all));
        var empty = all.FindAll(result => !result.Tables.All(table => table.Cells.Any(cell => double.IsFinite(cell.Ratio))));
        foreach (var where in empty.Select(result => runs.Length > 1 ? $" in {result.Query.Run.Name}" : ""))
        {
            call.Terminal.Fault($"the benchmark has no forecasts to compare with{where}. `grid fits` gives the reasons.");
        }

        return empty.Count == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private static IEnumerable<Listing> OfOne(Invocation call, Result result)
    {
        var (query, views, tables, sweeps) = result;
        var headline = AccuracyViews.Headline(query.Definition.Actual().Maturities);
        Listing[] verdicts = [.. sweeps.SelectMany(sweep => sweep.KeysBriefly().Append(sweep.Verdict()))];
        return call.Format switch
        {
            OutputFormat.Text => [RunSummary.Of(query.Run.Name, views, tables, call.Terminal.Width, sweeps.Length > 0), .. verdicts],
            OutputFormat.Csv or OutputFormat.Json => [WithNotes(views.Long(tables), sweeps.Select(sweep => sweep.Sentence))],
            _ => [.. views.Each(tables, table => views.Wide(table, headline)), .. verdicts],
        };
    }

    private static async Task<Listing[]> OfSeveralAsync(Invocation call, List<Result> all)
    {
        var queries = all.ConvertAll(result => result.Query).ToArray();
        var beside = new SideBySide(
            [.. all.Select(result => new RunTable(result.Query.Run.Name, result.Query.Definition, result.Views.Long(result.Tables)))],
            all[0].Views.Benchmark,
            await RunContests.OfAsync(queries, null)
        );
        var listings = call.WantsData ? [beside.Long()] : beside.Readable(withBands: false);
        var again = Words.Command(["table", .. queries.Select(query => query.Run.Name)]);
        var verdicts = all.SelectMany(result => result.Sweeps, (result, sweep) => $"{result.Query.Run.Name}: {sweep.Sentence}");
        return [.. listings[..^1], WithNotes(listings[^1], verdicts.Append($"`{again}` gives this again."))];
    }

    private static Listing WithNotes(Listing listing, IEnumerable<string> more) =>
        listing with { Notes = [.. listing.Notes, .. more.Select(Note.Routine)] };

    private sealed record Result(RunQuery Query, AccuracyViews Views, AccuracyTable[] Tables, SweepViews[] Sweeps);
}
