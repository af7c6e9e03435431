using Grid.Numerics.Combinations;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;

namespace Grid.Numerics.Studies;

/// <summary>What is left of a sweep's best result at one horizon, over the whole curve, once the search is allowed for.</summary>
/// <param name="Variants">How many of them are ranked, and so take part.</param>
public sealed record SweepVerdict(string Sweep, int Horizon, int Variants)
{
    /// <summary>The chance that a sweep without skill is said to have a real gain, at any of its study's horizons.</summary>
    public const double Level = 0.05;

    /// <summary>Of the model confidence set.</summary>
    public const double SetLevel = 0.1;

    /// <summary>The variant with the lowest RMSPE, which is known only with hindsight. Null if none is ranked.</summary>
    public string? Best { get; init; }

    public double BestRatio { get; init; } = double.NaN;

    /// <summary>Of following, at each origin, the variant that has done best so far.</summary>
    public double ChosenRatio { get; init; } = double.NaN;

    /// <summary>The reality check of all variants against the benchmark.</summary>
    public TestOutcome Reality { get; init; } = TestOutcome.None("no variant has enough of the benchmark's forecasts");

    /// <summary>The variants in the model confidence set of them and the benchmark. Null where there is no such set.</summary>
    public int? InSet { get; init; }

    public bool? BenchmarkInSet { get; init; }

    /// <param name="horizons">The study's, which share the level among them.</param>
    public bool IsRealGain(int horizons) => Reality.PValue <= Level / horizons;

    /// <param name="compared">All forecasts of the table, so that the verdict has its origins.</param>
    /// <param name="whole">The variants' series before any cut to a period, since earlier errors count for the choice.</param>
    internal static SweepVerdict Of(string sweep, ComparedCells compared, ForecastSeries[] whole, ForecastTests tests)
    {
        var (benchmark, names) = (compared.Benchmark, whole.Select(series => series.Model).ToHashSet());
        var variants = Array.FindAll(compared.Ranked(null), series => names.Contains(series.Model) && series.Model != benchmark.Model);
        var verdict = new SweepVerdict(sweep, benchmark.Horizon, variants.Length);
        if (variants.Length == 0)
        {
            return verdict;
        }

        names.IntersectWith(variants.Select(series => series.Model).Append(benchmark.Model));
        var chosen = BestSoFar(Array.FindAll(whole, series => names.Contains(series.Model)), compared.Actual);
        var standings = new ComparedCells([.. variants, chosen], benchmark, compared.Actual, (compared.Origins, 0))
            .Standings(null)
            .ToLookup(standing => ReferenceEquals(standing.Model, chosen));
        var best = standings[false].OrderBy(standing => double.IsNaN(standing.Ratio)).ThenBy(standing => standing.Ratio).ToArray();
        var set = tests.ConfidenceSetWith(variants).Select(cell => cell.Outcome.PValue).ToArray();
        return verdict with
        {
            Best = best is [var first, ..] ? first.Model.Model : null,
            BestRatio = best.Select(standing => standing.Ratio).FirstOrDefault(double.NaN),
            ChosenRatio = standings[true].Select(standing => standing.Ratio).FirstOrDefault(double.NaN),
            Reality = tests.CheckAmong(variants).Outcome,
            InSet = double.IsNaN(set[0]) ? null : set.Skip(1).Count(p => p >= SetLevel),
            BenchmarkInSet = double.IsNaN(set[0]) ? null : set[0] >= SetLevel,
        };
    }

    private static ForecastSeries BestSoFar(ForecastSeries[] members, YieldPanel actual)
    {
        var spec = new CombinationSpec
        {
            Members = Array.ConvertAll(members, member => member.Model),
            Weights = Weighting.Best,
            By = WeightsBy.Average,
        };
        return Combiner.Combine(spec, members, actual, seed: 0).Forecasts;
    }
}
