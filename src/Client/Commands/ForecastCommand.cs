using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Report;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Studies;

namespace Grid.Client.Commands;

/// <summary>Forecasts from the last month. Like <see cref="FitCommand"/>, it runs in this process and stores nothing.</summary>
internal sealed class ForecastCommand : GridCommand
{
    private const int DefaultReach = 24;

    private readonly Option<string[]> _models;
    private readonly Option<double[]> _horizons;
    private readonly Option<double[]> _at;
    private readonly Option<double[]> _levels;
    private readonly Option<string?> _output;
    private readonly Option<string?> _given;
    private readonly StudyOptions _study;

    public ForecastCommand()
        : base(
            "forecast",
            "Forecast the curve from the last month, with bands and a record against the random walk.",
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
        _output = Add(OptionKinds.Text("--output", "FILE|DIR", "Also draw the curve and the fan: an .html or .svg file, or a folder."));
        _given = Add(OptionKinds.Text("--given", "FILE", "Assumed future yields in percent, by date or horizon: the curve on that path."));
        _study = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var (asked, at) = (call.Get(_horizons) ?? [], OptionKinds.Ascending(call.Get(_at)));
        if (!asked.All(double.IsInteger))
        {
            throw new RefusedException("--horizon needs whole months.");
        }

        var drawing = call.Get(_output) is { } path ? new ReportTarget(path, allowsPicture: true) : null;
        var request = _study.Request(call) with { Models = call.Get(_models) ?? [] };
        if (call.Get(_given) is { } given)
        {
            int[] ahead = [.. OptionKinds.Ascending(asked).Select(horizon => (int)horizon)];
            return await new ScenarioForecast(given, ahead, at, OptionKinds.Ascending(call.Get(_levels))).ShowAsync(call, request, drawing);
        }

        var (definition, names) = await LoadAsync(call, request, at.Length > 0);
        var (study, windows) = (definition.Study, definition.Windows());
        var maturities = at.Length > 0 ? at : definition.Actual().Maturities;
        int[] shown = asked.Length > 0 ? [.. asked.Select(horizon => (int)horizon).Distinct().Order()] : OutlookViews.UsualHorizons;
        var horizons = asked.Length == 0 && (call.WantsData || drawing is not null) ? [.. Enumerable.Range(1, DefaultReach)] : shown;

        var briefly = request.Models.Length == 0;
        var unseen = study.Names().Except(briefly && !call.WantsData ? names[..1] : names);
        var latest = new LatestForecasts(study, windows, maturities, horizons) { WithoutBands = [.. unseen] };
        var recorded = call.WantsData && drawing is null ? null : names[0];

        // A combination's members are forecast too, since their warnings are its own.
        var members = study
            .Combinations.Where(combination => names.Contains(combination.Name))
            .SelectMany(combination => combination.Members);
        var all = await Task.WhenAll(names.Union(members).Select(name => Task.Run(() => latest.Of(name, withRecord: name == recorded))))
            .WaitAsync(call.Cancellation);
        var (forecasts, warnings) = (all[..names.Length], new ForecastWarnings(study, windows, maturities, all));
        if (forecasts.All(forecast => forecast.Series.All(step => step.Curves[0]?.Yields.All(double.IsNaN) ?? true)))
        {
            call.Terminal.Note(string.Join('\n', warnings.Sentences(forecasts)));
            return ExitCode.Failed;
        }

        var honest = definition with { Study = study.WithoutLookAhead() };
        var views = new OutlookViews(honest, maturities, forecasts, warnings)
        {
            Levels = OptionKinds.Ascending(call.Get(_levels)),
            ShownHorizons = shown,
            ShownMaturities = at.Length > 0 ? at : AccuracyViews.Headline(maturities, 4),
        };
        var readable = views.Readable(briefly);
        call.Show(call.WantsData ? [views.Long()] : readable);
        if (drawing is not null)
        {
            var page = ForecastPage.Of(
                honest,
                new(definition.Yields, maturities, forecasts[0]),
                readable,
                warnings.Sentences(forecasts[..1])
            );
            call.Terminal.Note(await drawing.WriteAsync(page, call.Cancellation));
        }

        return ExitCode.Done;
    }

    /// <summary>The study with a first origin for its backtests, and the forecasts to show, the recommended one first.</summary>
    private static async Task<(RunDefinition Definition, string[] Names)> LoadAsync(
        Invocation call,
        StudyRequest request,
        bool otherMaturities
    )
    {
        var (file, definition) = await call.Loader.LoadAsync(request, withBenchmark: false, call.Cancellation);
        var (study, yields) = (definition.Study, definition.Yields);
        var combinations = study.Combinations.Select(combination => combination.Name).ToArray();
        string[] names = [.. request.Models.Select(name => StudyLoader.Resolve(study, name)).Distinct()];
        if (names.Length == 0)
        {
            var first = study.Recommended is { } own && !(otherMaturities && combinations.Contains(own)) ? own : study.Benchmark;
            names = [.. study.Models.Select(model => model.Name).Prepend(first).Distinct()];
        }

        if (otherMaturities && names.Intersect(combinations).Any())
        {
            throw new RefusedException("A combination has weights only at the data's maturities, so it cannot be used with --at.");
        }

        StudyCheck.CheckModels(definition, yields.Last, yields.Last);
        var firstOrigin = FirstOrigins.OfRecord(file.FirstOrigin, yields, study.Horizons.Max());
        if (firstOrigin != file.FirstOrigin)
        {
            call.Terminal.Note($"The backtests behind records, weights and adaptive bands start in {firstOrigin} (first_origin).");
        }

        // A bundled study's calendar gives way to another sample, as in a run.
        var firstTarget = file.Folder is null && firstOrigin != file.FirstOrigin ? null : study.FirstTarget;
        return (definition with { Study = study with { FirstOrigin = firstOrigin, FirstTarget = firstTarget } }, names);
    }
}
