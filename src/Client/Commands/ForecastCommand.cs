using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Reading;
using Grid.Client.Report;
using Grid.Grains.Contracts;
using Grid.Numerics.Joint;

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
    private readonly QuantityOptions _quantities;
    private readonly StudyOptions _study;

    public ForecastCommand()
        : base(
            "forecast",
            "Forecast the curve from the latest quotes, with bands and a record against the random walk.",
            "forecast demo --models DNS",
            "forecast demo --of \"10Y - 2Y\" --below 0",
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
        _given = Add(OptionKinds.Given());
        _quantities = new(this);
        _study = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var (horizons, at) = (OptionKinds.Horizons(call.Get(_horizons)), OptionKinds.Ascending(call.Get(_at)));
        Check(call, at);
        var drawing = call.Get(_output) is { } path ? new ReportTarget(path, allowsPicture: true) : null;
        var request = _study.Request(call).OfSome(call.Get(_models));
        var study = await ForecastStudy.LoadAsync(call, request, at, call.Get(_given));
        var quantities = _quantities.Quantities(call, study.Definition);
        var choice = Choose(call, study, horizons, at) with { Threshold = quantities.Length == 0 ? _quantities.Threshold(call) : null };
        if (quantities.Any(quantity => quantity.IsMean) && Array.Find(choice.Dates, date => !double.IsInteger(date.Horizon)) is { } odd)
        {
            throw new RefusedException($"A mean is over whole months from today, and {Words.Date(odd.Date)} ends none. Use --horizon.");
        }

        var reach = Math.Max(DefaultReach, study.Given.LastOrDefault().Horizon);
        var listed = !choice.IsAsked && call.WantsData ? After(study, Enumerable.Range(1, reach)) : choice.Targets;
        study = await study.WithFunctionsAsync(call, OutlookOrder.Whole(listed.Concat(choice.Targets).Select(own => own.Horizon))[^1]);
        var isDrawn = drawing is not null || call.Caller is { Request.WantsFigure: true };
        var order = Order(call, study, choice, listed, quantities, isRead: !call.WantsData || isDrawn);
        if (await study.OutlookAsync(call, order) is not { } outlook)
        {
            return ExitCode.Failed;
        }

        if (call.Get(_since) is { } since)
        {
            choice = choice with { Earlier = await EarlierAsync(call, study, since, order, choice) };
        }

        var all = choice with { Targets = listed };
        var derived = new QuantityViews(new(outlook), quantities, all);
        call.Show(
            study.Definition.Study,
            (quantities.Length > 0, call.WantsData) switch
            {
                (true, true) => [derived.Long()],
                (true, false) => derived.Readable(),
                (false, true) => [all.Views(outlook).Long()],
                _ => OutlookScreen.Of(count => choice.Views(outlook, count), choice.Briefly, call.Terminal),
            }
        );
        if (isDrawn)
        {
            await DeliverAsync(call, (await Briefings.ComputeAsync(call, study, choice, outlook, quantities)).Build(), drawing);
        }

        return ExitCode.Done;
    }

    private static async Task DeliverAsync(Invocation call, RunReport briefing, ReportTarget? target)
    {
        if (call.Caller is { Request.WantsFigure: true } caller)
        {
            caller.Show(PictureReport.Write(briefing));
        }

        if (target is not null)
        {
            call.Terminal.Note(await target.WriteAsync(briefing, call.Cancellation));
        }
    }

    private static Target[] After(ForecastStudy study, IEnumerable<int> months) =>
        [.. months.Select(horizon => Target.After(study.Definition, horizon))];

    /// <param name="listed">The targets of the output.</param>
    /// <param name="isRead">Whether people will read it, and so need the record.</param>
    private static OutlookOrder Order(
        Invocation call,
        ForecastStudy study,
        OutlookChoice choice,
        Target[] listed,
        Quantity[] quantities,
        bool isRead
    )
    {
        var own = study.Definition.Actual().Maturities;
        var isBrief = choice.Briefly && !call.WantsData;
        var hasEvent = choice.Threshold is not null || quantities.Any(quantity => quantity.Threshold is not null);
        var recorded = hasEvent ? listed : isRead ? choice.Targets : [];
        return new(
            isBrief && quantities.Length > 0 ? study.Names[..1] : study.Names,
            quantities.Length > 0 ? own
            : choice.At.Length > 0 ? choice.At
            : [.. own.Union(study.Given.Select(cell => cell.Maturity)).Order()],
            QuantityOutlook.Steps(quantities, listed.Select(target => target.Horizon))
        )
        {
            Banded = isBrief ? study.Names[..1] : study.Names,
            Recorded = hasEvent && call.WantsData && !choice.Briefly ? study.Names : study.Names[..1],
            RecordHorizons = QuantityOutlook.Steps(quantities, recorded.Select(target => target.Horizon)),
        };
    }

    /// <summary>The forecasts of an earlier day for the dates of an order.</summary>
    private static async Task<Outlook> EarlierAsync(
        Invocation call,
        ForecastStudy study,
        SampleEnd since,
        OutlookOrder order,
        OutlookChoice choice
    )
    {
        var before = await study.AsOfAsync(call, since);
        var months = order.Horizons.Where(horizon => horizon > 0 && double.IsInteger(horizon)).Select(horizon => (int)horizon);
        double[] horizons = [.. After(study, months).Concat(choice.Dates).Select(target => Target.On(before, target.Date).Horizon)];
        if (horizons.Max() > Limits.LongestHorizon)
        {
            throw new RefusedException($"--since {since} lies over the limit of {Limits.LongestHorizon} months before the last target.");
        }

        before = await ForecastStudy.WithFunctionsAsync(call, before, OutlookOrder.Whole(horizons)[^1]);

        // Only a long table has more than the first model.
        var names = call.WantsData ? order.Names : order.Names[..1];
        var earlier = new OutlookOrder(names, choice.At.Length > 0 ? choice.At : before.Actual().Maturities, horizons) { Banded = [] };
        return await Outlook.ComputeAsync(before, earlier).WaitAsync(call.Cancellation);
    }

    /// <summary>Refuses what needs no data to be refused.</summary>
    private void Check(Invocation call, double[] at)
    {
        var dates = call.Get(_on) ?? [];
        TargetDates.Check(dates);
        if (call.Get(_given) is not null && (dates.Length > 0 || call.Get(_since) is not null))
        {
            throw new RefusedException("--given holds for whole months from today, so it takes --horizon, and neither --on nor --since.");
        }

        if (_quantities.Quantities(call).Length > 0 && at.Length > 0)
        {
            throw new RefusedException("Give either --of or --at. A yield by itself is a quantity too, as in --of 10Y.");
        }
    }

    private OutlookChoice Choose(Invocation call, ForecastStudy study, int[] horizons, double[] at)
    {
        var dates = Array.ConvertAll(call.Get(_on) ?? [], date => TargetDates.Of(date, study.Definition, study.Request.Selection.To?.Date));
        Target[] asked = [.. After(study, horizons).Union(dates).OrderBy(target => target.Date)];
        var usual = OutlookViews.UsualHorizons.Union(study.Given.TakeLast(1).Select(cell => cell.Horizon)).Order();
        return new(asked.Length > 0 ? asked : After(study, usual), at, OptionKinds.Ascending(call.Get(_levels)))
        {
            IsAsked = asked.Length > 0,
            Dates = [.. dates.Distinct().OrderBy(target => target.Date)],
            Alerts = study.Alerts,
            Briefly = study.Request.Models.Length == 0 && study.Given.Length == 0,
        };
    }
}
