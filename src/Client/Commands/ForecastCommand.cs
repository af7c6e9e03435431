using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Studies;

namespace Grid.Client.Commands;

/// <summary>Forecasts from the last month. Like <see cref="FitCommand"/>, it runs in this process and stores nothing.</summary>
internal sealed class ForecastCommand : GridCommand
{
    private const int DefaultReach = 24;

    private readonly Option<string[]> _models;
    private readonly Option<double[]> _horizons;
    private readonly Option<double[]> _at;
    private readonly StudyOptions _study;

    public ForecastCommand()
        : base(
            "forecast",
            "Fit on all data and forecast the curve, with 50% and 90% bands.",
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
        _study = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var request = _study.Request(call) with { Models = call.Get(_models) ?? [] };
        var (file, definition) = await call.Loader.LoadAsync(request, withBenchmark: false, call.Cancellation);
        var (yields, asked, at) = (definition.Yields, call.Get(_horizons) ?? [], (call.Get(_at) ?? []).Distinct().Order().ToArray());
        int[] horizons =
            asked.Length > 0 ? [.. asked.Select(horizon => (int)horizon).Distinct().Order()] : [.. Enumerable.Range(1, DefaultReach)];
        var names =
            request.Models.Length > 0
                ? request.Models.Select(name => StudyLoader.Resolve(definition.Study, name)).Distinct().ToArray()
                : Array.ConvertAll(definition.Study.Models, model => model.Name);
        var combined = definition.Study.Combinations.Select(combination => combination.Name).Intersect(names).ToArray();
        if (!asked.All(double.IsInteger) || (combined.Length > 0 && at.Length > 0))
        {
            throw new RefusedException(
                asked.All(double.IsInteger)
                    ? "A combination has weights only at the data's maturities, so it cannot be used with --at."
                    : "--horizon needs whole months."
            );
        }

        StudyCheck.CheckModels(definition, yields.Last, yields.Last);
        var backtest =
            combined.Length == 0
                ? null
                : (StudyCheck.ForRun(file, request, definition, call.Terminal.Note).Study with { Benchmark = combined[0] }).Restrict(
                    combined
                );
        var today = new TodaysForecasts(definition.Windows(), at.Length > 0 ? at : definition.Actual().Maturities, horizons);
        var (series, troubles) = await Task.Run(() =>
                LaneScheduler.Run(scheduler =>
                    today.ComputeAsync([.. definition.Study.Models.Where(model => names.Contains(model.Name))], backtest, scheduler)
                )
            )
            .WaitAsync(call.Cancellation);
        foreach (var (model, fit) in troubles)
        {
            call.Terminal.Note($"The fit of {model} {(fit.Status == FitStatus.Failed ? "failed" : "did not converge")}: {fit.Reason}.");
        }

        var views = new OutlookViews(definition, today.Maturities, series);
        return series.All(model => model.Curves[0] is null)
            ? ExitCode.Failed
            : call.Show(call.WantsData ? [views.Long()] : views.Readable(asked.Length > 0, at.Length > 0));
    }
}
