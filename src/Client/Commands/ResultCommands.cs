using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Queries;

namespace Grid.Client.Commands;

internal sealed class ForecastsCommand()
    : QueryCommand(
        "forecasts",
        "List a run's forecasts and bands beside the yields that came to pass.",
        byHorizon: true,
        "forecasts demo --models DNS --horizon 12 --format csv"
    )
{
    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query) =>
        call.Show(
            new ResultViews(query.Definition).Forecasts(
                Array.FindAll((await query.AskAsync(grain => grain.ForecastsAsync())).Series, series =>
                    query.Wants(series.Model, series.Horizon)
                )
            )
        );
}

internal sealed class WeightsCommand : QueryCommand
{
    private readonly Option<bool> _summary;

    public WeightsCommand()
        : base(
            "weights",
            "List the weights of a run's combinations.",
            byHorizon: true,
            "weights demo --models RMSPE-MAT-EKF --horizon 1 --summary"
        ) => _summary = Add(OptionKinds.Flag("--summary", "Show each member's mean weight and inclusion rate."));

    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query)
    {
        var all = (await query.AskAsync(grain => grain.WeightsAsync())).Combinations;
        var (views, wanted) = (
            new ResultViews(query.Definition),
            Array.FindAll(all, combined => query.Wants(combined.Forecasts.Model, combined.Forecasts.Horizon))
        );
        return call.Show(call.Get(_summary) ? views.WeightSummary(wanted) : views.Weights(wanted));
    }
}

internal sealed class CspeCommand : QueryCommand
{
    private readonly Option<string?> _benchmark;
    private readonly Option<bool> _byMaturity;

    public CspeCommand()
        : base(
            "cspe",
            "List cumulative squared prediction errors against the benchmark.",
            byHorizon: true,
            "cspe demo --models DNS-GARCH --horizon 1"
        )
    {
        _benchmark = Add(OptionKinds.Text("--benchmark", "MODEL", "Compare with this model. [default: the study's]"));
        _byMaturity = Add(OptionKinds.Flag("--by-maturity", "Show each maturity as well as the trace."));
    }

    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query) =>
        call.Show(
            new ResultViews(query.Definition).CumulativeErrors(
                (await query.AskAsync(grain => grain.ForecastsAsync())).Series,
                series => query.Wants(series.Model, series.Horizon),
                query.Benchmark(call.Get(_benchmark)),
                [null, .. Enumerable.Range(0, call.Get(_byMaturity) ? query.Definition.Actual().Maturities.Length : 0)]
            )
        );
}

internal sealed class FitsCommand()
    : QueryCommand("fits", "List a run's fits with their status and log likelihood.", byHorizon: false, "fits demo --models DNS-GARCH")
{
    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query) =>
        call.Show(
            new ResultViews(query.Definition).Fits(
                Array.FindAll((await query.AskAsync(grain => grain.FitsAsync())).Fits, fit => query.Wants(fit.Model))
            )
        );
}
