using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Report;
using Grid.Grains.Contracts;
using Grid.Numerics.Joint;

namespace Grid.Client.Commands;

/// <summary>Draws paths from a forecast's joint law. Like <see cref="ForecastCommand"/>, it stores nothing.</summary>
internal sealed class SimulateCommand : GridCommand
{
    private const int DefaultPaths = 1000;
    private const int DefaultHorizon = 12;
    private const int DrawnPaths = 20;

    private readonly Option<string?> _model;
    private readonly Option<int?> _paths;
    private readonly Option<int?> _horizon;
    private readonly Option<double[]> _at;
    private readonly Option<double[]> _levels;
    private readonly Option<string?> _output;
    private readonly Option<string?> _given;
    private readonly QuantityOptions _quantities;
    private readonly StudyOptions _study;

    public SimulateCommand()
        : base(
            "simulate",
            "Draw paths of the curve from the latest quotes, by the study's seed.",
            "simulate demo --paths 1000 --horizon 24 --format csv",
            "simulate demo --of \"10Y - 2Y\" --below 0 --output paths.html"
        )
    {
        _model = Add(OptionKinds.OneModel());
        _paths = Add(OptionKinds.Integer("--paths", 1, Limits.Paths, $"How many paths to draw. [default: {DefaultPaths}]"));
        _horizon = Add(OptionKinds.Integer("--horizon", 1, Limits.LongestHorizon, $"Their length in months. [default: {DefaultHorizon}]"));
        _at = Add(OptionKinds.Numbers("--at", "3,12,...", 0, Limits.LongestMaturity, "Show only these of the data's maturities."));
        _levels = Add(OptionKinds.Levels());
        _output = Add(OptionKinds.Text("--output", "FILE|DIR", "Also draw some paths in their fans: an .html page, an .svg or a folder."));
        _given = Add(OptionKinds.Given());
        _quantities = new(this);
        _study = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var (horizon, at) = (call.Get(_horizon) ?? DefaultHorizon, OptionKinds.Ascending(call.Get(_at)));
        if (_quantities.Quantities(call).Length == 0 && _quantities.Threshold(call) is not null)
        {
            throw new RefusedException("With paths, --below and --above need --of, as in --of 10Y --above 5.");
        }

        var drawing = call.Get(_output) is { } path ? new ReportTarget(path, allowsPicture: true) : null;
        var study = await ForecastStudy.LoadOneAsync(call, _study.Request(call), call.Get(_model), call.Get(_given));
        var (definition, maturities) = (study.Definition, study.Definition.Actual().Maturities);
        if (at.Except(maturities).ToArray() is [var other, ..])
        {
            throw new RefusedException($"Paths are of the study's own maturities. For another, pass --of {Words.Tenor(other)}.");
        }

        var quantities = _quantities.Quantities(call, definition);
        var shown = OutlookViews.UsualHorizons.Where(months => months < horizon).Append(horizon);
        Target[] targets = [.. shown.Select(months => Target.After(definition, months))];
        var choice = new OutlookChoice(targets, at, OptionKinds.Ascending(call.Get(_levels)))
        {
            IsAsked = true,
            Alerts = study.Alerts,
        };
        study = await study.WithFunctionsAsync(call, horizon);
        var recorded = call.WantsData && drawing is null ? [] : choice.Targets.Select(target => target.Horizon);
        var order = new OutlookOrder(study.Names[..1], maturities, choice.EveryMonth.Select(month => (double)month))
        {
            RecordHorizons = QuantityOutlook.Steps(quantities, recorded),
        };
        if (await study.OutlookAsync(call, order) is not { } outlook)
        {
            return ExitCode.Failed;
        }

        var paths = new YieldPaths(outlook.LawOf(outlook.Forecasts[0]), outlook.History.NodesAt(outlook.Origin), horizon, quantities);
        if (paths.Drawn.Length == 0)
        {
            call.Terminal.Notes([.. outlook.Warnings.Sentences(outlook.Forecasts)]);
            call.Terminal.Note($"{study.Names[0]} has no paths: they need a forecast with bands in each of the {Words.Months(horizon)}.");
            return ExitCode.Failed;
        }

        var views = new PathViews(outlook, paths, quantities, choice, call.Get(_paths) ?? DefaultPaths, call.Cancellation);
        call.Show(call.WantsData ? [views.Long()] : views.Summary());
        if (drawing is not null)
        {
            var page = await Briefings.ComputeAsync(call, study, choice, outlook, quantities);
            page = page with { Paths = [.. views.Paths().Take(DrawnPaths)] };
            call.Terminal.Note(await drawing.WriteAsync(page.Build(), call.Cancellation));
        }

        return ExitCode.Done;
    }
}
