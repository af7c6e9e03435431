using Grid.Client.Output;
using Grid.Client.Reading.Cells;
using Grid.Client.Report;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Studies;

namespace Grid.Client.Commands;

/// <summary><c>grid forecast --given</c>: the whole curve on an assumed path of some yields.</summary>
/// <param name="horizons">Those asked for, if any.</param>
/// <param name="at">The maturities asked for, if any.</param>
/// <param name="levels">The percentages of further bands.</param>
internal sealed class ScenarioForecast(string pathFile, int[] horizons, double[] at, double[] levels)
{
    private const int DefaultReach = 24;

    /// <param name="drawing">Where the first model's scenario is drawn, if anywhere.</param>
    public async Task<int> ShowAsync(Invocation call, StudyRequest request, ReportTarget? drawing)
    {
        var file = InputFile.Read(pathFile);
        request = request with { Models = Chosen(request.LoadFile().Study, request.Models) };
        var (_, definition) = await call.Loader.LoadAsync(request, withBenchmark: false, call.Cancellation);
        var (origin, windows) = (definition.Yields.Last, definition.Windows());
        var given = PathReader.Read(file, origin, request.Reading, call.Terminal.Note);
        StudyCheck.CheckModels(definition, origin, origin);

        int[] all = horizons.Length > 0 ? horizons : [.. Enumerable.Range(1, Math.Max(DefaultReach, given[^1].Horizon))];
        double[] maturities = at.Length > 0 ? at : [.. definition.Actual().Maturities.Union(given.Select(cell => cell.Maturity)).Order()];
        Task<ScenarioOutcome[]> RunAll(StudyFitter fitter) =>
            Task.WhenAll(
                definition.Study.Models.Select(async model =>
                    ScenarioOutcome.Of(model, await fitter.FitAsync(FitTask.For(model.Spec, origin, 1)), windows, given, maturities, all)
                )
            );
        var outcomes = await Task.Run(() => LaneScheduler.Run(scheduler => RunAll(new(windows, scheduler)))).WaitAsync(call.Cancellation);
        foreach (var outcome in outcomes.Where(outcome => outcome.Series.Length == 0))
        {
            call.Terminal.Note($"{outcome.Model} gives no scenario: {outcome.Warnings[0]}.");
        }

        var answered = Array.FindAll(outcomes, outcome => outcome.Series.Length > 0);
        if (answered is not [var first, ..])
        {
            return ExitCode.Failed;
        }

        var views = new ScenarioViews(definition, given, maturities, answered)
        {
            Levels = levels,
            ShowsAllHorizons = horizons.Length > 0,
            ShowsAllMaturities = at.Length > 0,
        };
        call.Show(call.WantsData ? [views.Long()] : views.Readable());
        if (drawing is not null)
        {
            var figures = new OutlookFigures(
                definition.Yields,
                maturities,
                new($"{first.Model} on the given path", first.Series, [], null, [])
            );
            var page = ForecastPage.Of(definition, figures, views.Readable(), ScenarioViews.Sentences(first));
            call.Terminal.Note(await drawing.WriteAsync(page, call.Cancellation));
        }

        return ExitCode.Done;
    }

    private static string[] Chosen(Study study, string[] asked)
    {
        string[] able = [.. study.Models.Where(model => Scenario.Accepts(model.Spec)).Select(model => model.Name)];
        if (able.Length == 0)
        {
            throw new RefusedException(
                $"--given needs a state-space model, and study '{study.Name}' has none. A [[model]] with only a name is one."
            );
        }

        var names = asked.Length == 0 ? able : Array.ConvertAll(asked, name => StudyLoader.Resolve(study, name));
        return names.Except(able).FirstOrDefault() is { } unable
            ? throw new RefusedException($"--given needs a state-space model, which {unable} is not. These are: {string.Join(", ", able)}.")
            : names;
    }
}
