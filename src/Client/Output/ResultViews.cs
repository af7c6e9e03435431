using Grid.Grains.Contracts;
using Grid.Numerics.Combinations;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Optimisation;

namespace Grid.Client.Output;

/// <summary>A run's forecasts, weights and fits as long tables.</summary>
internal sealed class ResultViews(RunDefinition definition)
{
    private readonly Caveats _caveats = new(definition);

    /// <summary>A failed fit has no rows.</summary>
    public Listing Forecasts(IEnumerable<ForecastSeries> all) => new(
        ["model", "origin", "horizon", "maturity", "forecast", "actual", "note"],
        from series in all
        from origin in series.Origins.Months()
        let curve = series.At(origin)
        where curve is not null
        from i in Enumerable.Range(0, curve.Length)
        where !double.IsNaN(curve[i])
        select new object?[]
        {
            series.Model, origin, series.Horizon, definition.Yields.Maturities[i], new Rounded(curve[i], 4),
            new Rounded(definition.Yields.Row(origin + series.Horizon)[i], 4), _caveats.Of(series.Model),
        })
    { Notes = [.. _caveats.Sentences(all.Select(series => series.Model))] };

    public Listing Weights(IEnumerable<Combined> all) => new(
        ["combination", "model", "origin", "horizon", "maturity", "weight", "note"],
        from combined in all
        let series = combined.Forecasts
        let members = definition.Study.Combinations.First(spec => spec.Name == series.Model).Members
        from origin in series.Origins.Months()
        from maturity in (combined.Weights[origin - series.FirstOrigin] ?? []).Index()
        from weight in maturity.Item.Index()
        select new object?[]
        {
            series.Model, members[weight.Index], origin, series.Horizon, definition.Yields.Maturities[maturity.Index], new Rounded(weight.Item, 4), _caveats.Of(series.Model),
        })
    { Notes = [.. _caveats.Sentences(all.Select(combined => combined.Forecasts.Model))] };

    public Listing Fits(IEnumerable<FitSummary> all) => new(
        ["model", "filter", "window_end", "status", "iterations", "log_likelihood", "seconds", "reason", "note"],
        all.Select(fit => new object?[]
        {
            fit.Model, definition.Study.Models.First(model => model.Name == fit.Model).Spec.FilterName(), fit.WindowEnd, fit.Status.Name(), fit.Iterations,
            new Rounded(fit.LogLikelihood, 3), new Rounded(fit.Seconds, 4), fit.Reason, _caveats.Of(fit.Model),
        }))
    { Notes = [.. _caveats.Sentences(all.Select(fit => fit.Model))] };
}
