using Grid.Client.Output;
using Grid.Client.Reading.Cells;
using Grid.Client.Report;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Estimation;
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
        var (study, definition) = await call.Loader.LoadAsync(request, withBenchmark: false, call.Cancellation);
        var (origin, windows) = (definition.Yields.Last, definition.Windows());
        var given = PathReader.Read(file, origin, request.Reading, call.Terminal.Note);
        StudyCheck.CheckModels(definition, origin, origin);

        int[] all = horizons.Length > 0 ? horizons : [.. Enumerable.Range(1, Math.Max(DefaultReach, given[^1].Horizon))];
        double[] maturities = at.Length > 0 ? at : [.. definition.Actual().Maturities.Union(given.Select(cell => cell.Maturity)).Order()];
        var models = definition.Study.Models;
        Task<ModelFit[]> FitAll(StudyFitter fitter) =>
            Task.WhenAll(models.Select(model => fitter.FitAsync(FitTask.For(model.Spec, origin, 1))));
        var fits = await Task.Run(() => LaneScheduler.Run(scheduler => FitAll(new(windows, scheduler)))).WaitAsync(call.Cancellation);
        Task<ScenarioOutcome> ConditionAsync(int model, double[] wanted, int[] months) =>
            Task.Run(() => ScenarioOutcome.Of(models[model], fits[model], windows, given, wanted, months)).WaitAsync(call.Cancellation);

        var outcomes = await Task.WhenAll(models.Select((_, model) => ConditionAsync(model, maturities, all)));
        foreach (var outcome in outcomes.Where(outcome => outcome.Series.Length == 0))
        {
            call.Terminal.Note(ScenarioNotes.WhyNone(outcome));
        }

        var answered = Array.FindAll(outcomes, outcome => outcome.Series.Length > 0);
        if (answered.Length == 0)
        {
            return ExitCode.Failed;
        }

        var outlook = Outlook.OfScenarios(definition, maturities, given, answered);
        int[] shown = horizons.Length > 0 ? horizons : [.. OutlookViews.UsualHorizons.Union([given[^1].Horizon]).Order()];
        Target[] After(int[] months) => Array.ConvertAll(months, horizon => Target.After(definition, horizon));
        var choice = new OutlookChoice(After(shown), at, levels)
        {
            IsAsked = horizons.Length > 0,
            Alerts = ForecastStudy.AlertsOf(definition, request.Sample(study)),
        };
        call.Show(
            call.WantsData
                ? [(choice with { Targets = After(all) }).Views(outlook).Long()]
                : OutlookScreen.Of(count => choice.Views(outlook, count), briefly: false, call.Terminal)
        );
        if (drawing is not null)
        {
            double[] whole = [.. choice.WholeCurve(definition).Union(given.Select(cell => cell.Maturity)).Order()];
            var first = await ConditionAsync(Array.IndexOf(outcomes, answered[0]), whole, choice.EveryMonth);
            var page = new ForecastPage(choice, outlook, Outlook.OfScenarios(definition, whole, given, [first]));
            call.Terminal.Note(await drawing.WriteAsync(page.Build(), call.Cancellation));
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
