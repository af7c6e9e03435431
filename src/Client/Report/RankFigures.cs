using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Numerics.Combinations;

namespace Grid.Client.Report;

/// <summary>How often each member of a combination had the lowest past RMSPE, by maturity (Djodikromo 2016, figure 10).</summary>
internal static class RankFigures
{
    private const int MostCombinations = 2;
    private const int MostListed = 30;

    public static async Task<List<Exhibit>> DrawAsync(RunQuery query)
    {
        var (exhibits, maturities) = (new List<Exhibit>(), query.Definition.Actual().Maturities);
        var ranking = query.Definition.Study.Combinations.Where(
            spec => spec.ScoresErrors() && spec is { By: WeightsBy.Maturity, ConfidenceSet: null }
        );
        foreach (var spec in ranking.DistinctBy(spec => (string.Join(',', spec.Members), spec.Window)).Take(MostCombinations))
        {
            await foreach (var combined in query.CombinedAsync([spec.Name]))
            {
                exhibits.AddRange(Draw(spec, combined, maturities));
            }
        }

        return exhibits;
    }

    /// <summary>In percent by member. The lowest RMSPE has the largest weight, and an origin with a tie for that does not count.</summary>
    internal static double[] FirstRanks(IEnumerable<double[]> weights, int members)
    {
        var wins = new double[members];
        foreach (var origin in weights)
        {
            var largest = origin.Max();
            if (origin.Count(weight => weight == largest) == 1)
            {
                wins[Array.IndexOf(origin, largest)]++;
            }
        }

        var total = wins.Sum();
        return Array.ConvertAll(wins, count => 100 * count / total);
    }

    private static Exhibit[] Draw(CombinationSpec spec, Combined combined, double[] maturities)
    {
        var shares = maturities.Select((_, i) => FirstRanks(combined.Weights.OfType<double[][]>().Select(at => at[i]), spec.Members.Length))
            .ToArray();
        if (shares.All(byMember => double.IsNaN(byMember[0])))
        {
            return [];
        }

        var chart = new Chart("maturity (months)", "share of first ranks (percent)");
        var leaders = spec.Members.Index().OrderByDescending(member => shares.Select(at => at[member.Index]).Where(double.IsFinite).Sum());
        foreach (var (member, name) in leaders.Take(Chart.MostSeries).OrderBy(member => member.Index))
        {
            chart.Line(name, maturities.Zip(shares, (maturity, at) => (maturity, at[member])));
        }

        var horizon = combined.Forecasts.Horizon;
        var span = spec.Window is { } months ? $"the last {Words.Months(months)}" : "all earlier forecasts";
        var caption = $"How often each member of {spec.Name} had the lowest RMSPE over {span}, by maturity, {Words.Months(horizon)} ahead";
        var rows = leaders.Take(MostListed).OrderBy(member => member.Index)
            .Select(member => (object?[])[member.Item, .. shares.Select(at => new Rounded(at[member.Index], 1))]);
        string[] columns = ["member", .. maturities.Select(maturity => Listing.Heading(maturity))];
        var listed = spec.Members.Length > MostListed ? $": the {MostListed} highest of {spec.Members.Length}" : "";
        var table = new Listing(columns, rows) { Title = $"{caption}, in percent{listed}" };
        var drawn = spec.Members.Length > Chart.MostSeries ? $": the {Chart.MostSeries} highest of {spec.Members.Length}" : "";
        return
        [
            new Figure($"first ranks by maturity {spec.Name}", $"{caption}{drawn}.", chart) { Horizon = horizon },
            new Table($"first rank shares {spec.Name}", table) { Horizon = horizon },
        ];
    }
}
