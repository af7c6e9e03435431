using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Grains.Contracts;

namespace Grid.Client.Commands;

internal sealed class ForecastsCommand : QueryCommand
{
    private readonly Option<double[]> _levels;
    private readonly QuantityOptions _quantities;

    public ForecastsCommand()
        : base(
            "forecasts",
            "List a run's forecasts and bands beside the yields that came to pass.",
            byHorizon: true,
            "forecasts demo --models DNS --horizon 12 --format csv"
        )
    {
        _levels = Add(OptionKinds.Levels());
        _quantities = new(this);
    }

    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query)
    {
        await query.RequireForecastsAsync();
        var (definition, quantities) = (query.Definition, _quantities.Quantities(call, query.Definition));
        var names = definition.Study.Names().Where(name => query.Wants(name)).ToArray();
        var rows = new ForecastRows(definition, definition.Actual(), OptionKinds.Ascending(call.Get(_levels)))
        {
            Appended = ForecastRows.Probability(_quantities.Threshold(call), quantities),
        };
        if (quantities.Length == 0)
        {
            return call.Show(query.Definition.Study, rows.Of(names, query.SeriesAsync(names).ToBlockingEnumerable()));
        }

        var curves =
            from own in quantities.Select(quantity => (Quantity: quantity, Derived: Derive(query, quantity))).ToArray()
            let warning = QuantityNotes.Warning(own.Quantity, definition)
            from name in names
            from horizon in own.Derived.Horizons
            let outcomes = own.Derived.Outcomes(horizon)
            from dated in rows.Dated(own.Derived.SeriesAsync(name, horizon).GetAwaiter().GetResult())
            select dated with { Of = (own.Quantity, outcomes.At(dated.Origin + horizon, 0)), Warning = _ => warning };
        var listing = rows.Of(names, curves);
        Note[] notes = [.. QuantityNotes.Sentences(quantities, definition), .. listing.Notes];
        return call.Show(definition.Study, listing with { Notes = notes });
    }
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
        await query.RequireForecastsAsync();
        var names = query.Definition.Study.Combinations.Select(combination => combination.Name).Where(name => query.Wants(name)).ToArray();
        var (views, wanted) = (new ResultViews(query.Definition), query.CombinedAsync(names).ToBlockingEnumerable());
        return call.Show(query.Definition.Study, call.Get(_summary) ? views.WeightSummary(names, wanted) : views.Weights(names, wanted));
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

    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query)
    {
        var benchmark = query.Benchmark(call.Get(_benchmark));
        var names = query.Definition.Study.Names().Where(name => query.Wants(name)).ToArray();
        int?[] maturities = [null, .. Enumerable.Range(0, call.Get(_byMaturity) ? query.Definition.Actual().Maturities.Length : 0)];
        await query.RequireForecastsAsync();
        var contests = ContestsAsync(query, benchmark, [.. names.Except([benchmark])]).ToBlockingEnumerable();
        var sums = new ResultViews(query.Definition).CumulativeErrors(names, benchmark, contests, maturities);
        return call.Show(query.Definition.Study, sums);
    }

    private static async IAsyncEnumerable<Contest> ContestsAsync(RunQuery query, string benchmark, string[] rivals)
    {
        await foreach (var reference in (query with { Models = [] }).SeriesAsync([benchmark]))
        {
            var origins = (await query.AskAsync(tables => tables.OriginsAsync(reference.Horizon))).Origins;
            await foreach (var rival in (query with { Horizons = [reference.Horizon] }).SeriesAsync(rivals))
            {
                yield return new(rival, reference, origins);
            }
        }
    }
}

internal sealed class FitsCommand()
    : QueryCommand("fits", "List a run's fits with their status and log likelihood.", byHorizon: false, "fits demo --models DNS-GARCH")
{
    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query)
    {
        var fits = new List<FitSummary>();
        foreach (var model in query.Definition.Study.Models.Where(model => query.Wants(model.Name)))
        {
            fits.AddRange((await query.AskAsync(tables => tables.FitsAsync(model.Name))).Fits);
        }

        return call.Show(query.Definition.Study, new ResultViews(query.Definition).Fits(fits));
    }
}
