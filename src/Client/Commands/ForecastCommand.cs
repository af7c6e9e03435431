using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Reading;
using Grid.Client.Reading.Yields;
using Grid.Client.Report;
using Grid.Grains.Contracts;
using Grid.Numerics.Forecasting;

namespace Grid.Client.Commands;

/// <summary>Forecasts from the latest quotes. Like <see cref="FitCommand"/>, it runs in this process and stores nothing.</summary>
internal sealed class ForecastCommand : GridCommand
{
    private const int DefaultReach = 24;

    private readonly Option<string[]> _models;
    private readonly Option<double[]> _horizons;
    private readonly Option<string[]> _on;
    private readonly Option<SampleEnd?> _since;
    private readonly Option<double[]> _at;
    private readonly Option<double[]> _levels;
    private readonly Option<string?> _output;
    private readonly Option<string?> _given;
    private readonly StudyOptions _study;

    public ForecastCommand()
        : base(
            "forecast",
            "Forecast the curve from the latest quotes, with bands and a record against the random walk.",
            "forecast demo --models DNS",
            "forecast demo --models DNS,RW --at 3,42,120 --horizon 12 --format csv"
        )
    {
        _models = Add(
            OptionKinds.List("--models", "A,B", "[default: the study's models] A combination is backtested first, to find its weights.")
        );
        _horizons = Add(
            OptionKinds.Numbers("--horizon", "H,...", 1, Limits.LongestHorizon, $"Months ahead. [default: 1 to {DefaultReach}]")
        );
        _on = Add(OptionKinds.List("--on", "DATE,...", $"Forecast for these dates: {TargetDates.Forms}."));
        _since = Add(OptionKinds.MonthOrDay("--since", "Show what has changed since this date, in the curve and in its forecast."));
        _at = Add(
            OptionKinds.Numbers(
                "--at",
                "3,12,...",
                0,
                Limits.LongestMaturity,
                "The maturities to forecast, in months. A model with a curve can give any. [default: the data's]"
            )
        );
        _levels = Add(OptionKinds.Levels());
        _output = Add(OptionKinds.Text("--output", "FILE|DIR", "Also write a briefing: an .html page, an .svg picture, or a folder."));
        _given = Add(OptionKinds.Text("--given", "FILE", "Assumed future yields in percent, by date or horizon: the curve on that path."));
        _study = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var asked = OptionKinds.Ascending(call.Get(_horizons));
        if (!asked.All(double.IsInteger))
        {
            throw new RefusedException("--horizon needs whole months.");
        }

        int[] horizons = [.. asked.Select(horizon => (int)horizon)];
        var dates = call.Get(_on) ?? [];
        TargetDates.Check(dates);
        var drawing = call.Get(_output) is { } path ? new ReportTarget(path, allowsPicture: true) : null;
        var request = _study.Request(call) with { Models = call.Get(_models) ?? [], Unfinished = UnfinishedMonth.SetsTheDay };
        var at = OptionKinds.Ascending(call.Get(_at));
        if (call.Get(_given) is not { } given)
        {
            return await ForecastAsync(call, await ForecastStudy.LoadAsync(call, request, at), horizons, at, drawing);
        }

        return dates.Length > 0 || call.Get(_since) is not null
            ? throw new RefusedException("--given holds for whole months from today, so it takes --horizon, and neither --on nor --since.")
            : await new ScenarioForecast(given, horizons, at, OptionKinds.Ascending(call.Get(_levels))).ShowAsync(call, request, drawing);
    }

    private async Task<int> ForecastAsync(Invocation call, ForecastStudy study, int[] horizons, double[] at, ReportTarget? drawing)
    {
        var definition = study.Definition;
        Target[] After(IEnumerable<int> months) => [.. months.Select(horizon => Target.After(definition, horizon))];
        var dates = Array.ConvertAll(call.Get(_on) ?? [], date => TargetDates.Of(date, definition, study.Request.Selection.To?.Date));
        Target[] asked = [.. After(horizons).Union(dates).OrderBy(target => target.Date)];
        var shown = asked.Length > 0 ? asked : After(OutlookViews.UsualHorizons);
        var listed = asked.Length == 0 && call.WantsData ? After(Enumerable.Range(1, DefaultReach)) : shown;

        var briefly = study.Request.Models.Length == 0;
        var isRead = !call.WantsData || drawing is not null;
        var outlook = await Outlook
            .ComputeAsync(
                definition,
                study.Names,
                at.Length > 0 ? at : definition.Actual().Maturities,
                listed.Select(target => target.Horizon),
                recorded: isRead ? [.. shown.SelectMany(target => BetweenHorizons.Around(target.Horizon)).Distinct()] : [],
                banded: briefly && !call.WantsData ? 1 : study.Names.Length
            )
            .WaitAsync(call.Cancellation);
        if (outlook.Forecasts.All(forecast => forecast.Series.All(step => step.Curves[0]?.Yields.All(double.IsNaN) ?? true)))
        {
            call.Terminal.Note(string.Join('\n', outlook.Warnings.Sentences(outlook.Forecasts)));
            return ExitCode.Failed;
        }

        var before = call.Get(_since) is { } since ? await EarlierAsync(call, study, since, listed[^1]) : null;
        var choice = new OutlookChoice(shown, at, OptionKinds.Ascending(call.Get(_levels)))
        {
            IsAsked = asked.Length > 0,
            Dates = [.. dates.Distinct().OrderBy(target => target.Date)],
            Alerts = study.Alerts,
            Briefly = briefly,
        };
        if (before is not null)
        {
            // Only a long table has more than the first model.
            var names = call.WantsData ? study.Names : study.Names[..1];
            var maturities = at.Length > 0 ? at : before.Actual().Maturities;
            var earlier = Outlook.ComputeAsync(before, names, maturities, listed.Select(HorizonFrom(before)), recorded: [], banded: 0);
            choice = choice with { Earlier = await earlier.WaitAsync(call.Cancellation) };
        }

        call.Show(
            call.WantsData
                ? [(choice with { Targets = listed }).Views(outlook).Long()]
                : OutlookScreen.Of(count => choice.Views(outlook, count), briefly, call.Terminal)
        );
        if (drawing is not null)
        {
            var page = await PageAsync(study, choice, outlook, before).WaitAsync(call.Cancellation);
            call.Terminal.Note(await drawing.WriteAsync(page.Build(), call.Cancellation));
        }

        return ExitCode.Done;
    }

    private static Func<Target, double> HorizonFrom(RunDefinition earlier) => target => Target.On(earlier, target.Date).Horizon;

    private static async Task<RunDefinition> EarlierAsync(Invocation call, ForecastStudy study, SampleEnd since, Target last)
    {
        var definition = await study.AsOfAsync(call, since);
        return HorizonFrom(definition)(last) <= Limits.LongestHorizon
            ? definition
            : throw new RefusedException(
                $"--since {since} lies more than the limit of {Limits.LongestHorizon} months before the last target."
            );
    }

    /// <summary>The figures need the first forecast at every maturity and month, however few of them the tables show.</summary>
    private static async Task<ForecastPage> PageAsync(ForecastStudy study, OutlookChoice choice, Outlook tabled, RunDefinition? before)
    {
        Task<Outlook> InFull(RunDefinition definition, int banded)
        {
            var reach = BetweenHorizons.Around(HorizonFrom(definition)(choice.Targets[^1])).Last();
            var months = Enumerable.Range(1, reach).Select(month => (double)month);
            return Outlook.ComputeAsync(definition, study.Names[..1], choice.WholeCurve(definition), months, recorded: [], banded);
        }

        var drawn = InFull(study.Definition, banded: 1);
        var earlier = before is null ? null : await InFull(before, banded: 0);
        return new(choice, tabled, await drawn) { DrawnEarlier = earlier };
    }
}
