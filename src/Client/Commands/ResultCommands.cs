using Grid.Client.Output;

namespace Grid.Client.Commands;

internal sealed class ForecastsCommand() : QueryCommand(
    "forecasts", "List a run's forecasts beside the yields that came to pass.", byHorizon: true, "forecasts demo --models DNS --horizon 12 --format csv")
{
    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query) => call.Show(new ResultViews(query.Definition).Forecasts(
        Array.FindAll((await query.AskAsync(grain => grain.ForecastsAsync())).Series, series => query.Wants(series.Model, series.Horizon))));
}

internal sealed class WeightsCommand() : QueryCommand(
    "weights", "List the weights of a run's combinations.", byHorizon: true, "weights demo --models RMSPE-MAT-EKF --horizon 1 --format csv")
{
    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query) => call.Show(new ResultViews(query.Definition).Weights(
        Array.FindAll((await query.AskAsync(grain => grain.WeightsAsync())).Combinations, combined => query.Wants(combined.Forecasts.Model, combined.Forecasts.Horizon))));
}

internal sealed class FitsCommand() : QueryCommand(
    "fits", "List a run's fits with their status and log likelihood.", byHorizon: false, "fits demo --models DNS-GARCH")
{
    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query) => call.Show(new ResultViews(query.Definition).Fits(
        Array.FindAll((await query.AskAsync(grain => grain.FitsAsync())).Fits, fit => query.Wants(fit.Model))));
}
