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

/// <summary>Forecasts, weights and fits as long tables. Series may arrive as rows are written, so their names are given ahead.</summary>
/// <param name="actual">The yields at the maturities of the forecasts.</param>
internal sealed class ResultViews(RunDefinition definition, YieldPanel actual)
{
    private readonly Caveats _caveats = new(definition);

    public ResultViews(RunDefinition definition)
        : this(definition, definition.Actual()) { }

    /// <summary>The percentages of the bands that were asked for besides 50 and 90.</summary>
    public double[] Levels { get; init; } = [];

    /// <summary>Gives the warning, if any, for a series at the position of a maturity.</summary>
    public Func<ForecastSeries, int, string?> Warning { get; init; } = (_, _) => null;

    public Listing Forecasts(IReadOnlyCollection<ForecastSeries> all) => Forecasts(all.Select(series => series.Model), all);

    /// <summary>A failed fit has no rows.</summary>
    public Listing Forecasts(IEnumerable<string> names, IEnumerable<ForecastSeries> all)
    {
        double[] levels = [.. Levels.Prepend(90).Prepend(50).Distinct()];
        var bands = levels.SelectMany(level => (string[])[$"lower_{Listing.Display(level)}", $"upper_{Listing.Display(level)}"]);
        return new(
            ["model", "origin", "horizon", "maturity", "forecast", "actual", .. bands, "note"],
            from series in all
            from origin in series.Origins().Months()
            let curve = series.At(origin)
            where curve is not null
            from i in Enumerable.Range(0, curve.Yields.Length)
            where !double.IsNaN(curve.Yields[i])
            select (object?[])
                [
                    series.Model,
                    origin,
                    series.Horizon,
                    actual.Maturities[i],
                    new Rounded(curve.Yields[i], 4),
                    new Rounded(actual.At(origin + series.Horizon, i), 4),
                    .. Ends(new(curve, i), levels),
                    NoteOn(series, i),
                ]
        )
        {
            Notes = Notes(names),
        };
    }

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
                actual.Maturities[maturity.Index],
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
            from maturity in actual.Maturities.Index()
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
            from gain in Accuracy.CumulativeGain(series, contest.Benchmark, actual, contest.Origins, maturity)
            select new object?[]
            {
                series.Model,
                series.Horizon,
                Listing.Maturity(maturity is { } i ? actual.Maturities[i] : null),
                gain.Target,
                new Rounded(gain.Sum, 4),
                _caveats.Of(series.Model),
            }
        )
        {
            Notes =
            [
                $"The running sum of the squared errors of {benchmark} less the model's. It rises while the model wins.",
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
                    definition.Study.Models.First(model => model.Name == fit.Model).Spec.FilterName(),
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

    private static IEnumerable<object> Ends(YieldLaw law, double[] levels) =>
        levels.Select(law.Band).SelectMany(band => (object[])[new Rounded(band.Lower, 4), new Rounded(band.Upper, 4)]);

    private string NoteOn(ForecastSeries series, int maturity) =>
        (Warning(series, maturity), _caveats.Of(series.Model)) switch
        {
            (null, var caveat) => caveat,
            (var warning, "") => $"warning: {warning}",
            var (warning, caveat) => $"{caveat}; warning: {warning}",
        };

    private string[] MembersOf(Combined combined) =>
        definition.Study.Combinations.First(spec => spec.Name == combined.Forecasts.Model).Members;

    private string[] Notes(IEnumerable<string> models) => [.. _caveats.Sentences(models)];
}
