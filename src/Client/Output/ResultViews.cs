using Grid.Grains.Contracts;
using Grid.Numerics.Combinations;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Output;

/// <summary>A model's and the benchmark's forecasts at one horizon, and the origins that count there.</summary>
internal sealed record Contest(ForecastSeries Model, ForecastSeries Benchmark, Month[] Origins);

/// <summary>Weights, cumulative errors and fits as long tables. Series may arrive as rows are written, so their names come ahead.</summary>
internal sealed class ResultViews(RunDefinition definition)
{
    private readonly Caveats _caveats = new(definition);
    private readonly YieldPanel _actual = definition.Actual();
    private readonly Dictionary<string, string> _filters = definition.Study.Models.ToDictionary(
        model => model.Name,
        model => model.Spec.FilterName()
    );

    public Listing Weights(IEnumerable<string> names, IEnumerable<Combined> all) =>
        new(
            ["combination", "model", "origin", "horizon", "maturity", "weight", "note"],
            from combined in all
            let series = combined.Forecasts
            let members = MembersOf(combined)
            from origin in series.Origins().Months()
            from maturity in (combined.Weights[origin - series.FirstOrigin] ?? []).Index()
            from weight in maturity.Item.Index()
            where !double.IsNaN(weight.Item)
            select new object?[]
            {
                series.Model,
                members[weight.Index],
                origin,
                series.Horizon,
                _actual.Maturities[maturity.Index],
                new Rounded(weight.Item, 4),
                _caveats.Of(series.Model),
            }
        )
        {
            Notes = Notes(names),
        };

    /// <summary>Over the origins that count in tables: each member's mean weight, and how often it had any.</summary>
    public Listing WeightSummary(IEnumerable<string> names, IEnumerable<Combined> all) =>
        new(
            ["combination", "model", "horizon", "maturity", "mean_weight", "inclusion_rate", "note"],
            from combined in all
            let series = combined.Forecasts
            let counted = definition
                .Study.Counted(series)
                .Origins()
                .Months()
                .Select(origin => combined.Weights[origin - series.FirstOrigin])
                .OfType<double[][]>()
                .ToArray()
            from member in MembersOf(combined).Index()
            from maturity in _actual.Maturities.Index()
            let weights = counted.Select(byMaturity => byMaturity[maturity.Index][member.Index]).Where(double.IsFinite).ToArray()
            select new object?[]
            {
                series.Model,
                member.Item,
                series.Horizon,
                maturity.Item,
                new Rounded(weights.Mean(), 3),
                new Rounded((double)weights.Count(weight => weight != 0) / weights.Length, 3),
                _caveats.Of(series.Model),
            }
        )
        {
            Notes = Notes(names),
        };

    /// <param name="maturities">Positions among the maturities, with null for the trace.</param>
    public Listing CumulativeErrors(IEnumerable<string> names, string benchmark, IEnumerable<Contest> contests, int?[] maturities) =>
        new(
            ["model", "horizon", "maturity", "target", "cspe", "note"],
            from contest in contests
            let series = contest.Model
            from maturity in maturities
            from gain in Accuracy.CumulativeGain(series, contest.Benchmark, _actual, contest.Origins, maturity)
            select new object?[]
            {
                series.Model,
                series.Horizon,
                Listing.Maturity(maturity is { } i ? _actual.Maturities[i] : null),
                gain.Target,
                new Rounded(gain.Sum, 4),
                _caveats.Of(series.Model),
            }
        )
        {
            Notes =
            [
                Note.Routine($"The running sum of the squared errors of {benchmark} less the model's. It rises while the model wins."),
                .. Notes(names),
            ],
        };

    public Listing Fits(IReadOnlyCollection<FitSummary> all) =>
        new(
            ["model", "filter", "window_end", "status", "iterations", "log_likelihood", "seconds", "horizon", "reason", "note"],
            all.Select(fit =>
                new object?[]
                {
                    fit.Model,
                    _filters[fit.Model],
                    fit.WindowEnd,
                    fit.Status.Name(),
                    fit.Iterations,
                    new Rounded(fit.LogLikelihood, 3),
                    new Rounded(fit.Seconds, 4),
                    fit.Horizon == 0 ? null : fit.Horizon,
                    fit.Reason,
                    _caveats.Of(fit.Model),
                }
            )
        )
        {
            Notes = Notes(all.Select(fit => fit.Model)),
        };

    private string[] MembersOf(Combined combined) =>
        definition.Study.Combinations.First(spec => spec.Name == combined.Forecasts.Model).Members;

    private Note[] Notes(IEnumerable<string> models) => [.. _caveats.Sentences(models)];
}
