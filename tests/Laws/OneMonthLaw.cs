namespace Grid.Tests.Laws;

public sealed class OneMonthLaw
{
    private const int Months = 140;

    /// <summary>The forecasts that are compared start this many months into the sample, and two years after the last change.</summary>
    private const int FirstWindow = 100;

    public static TheoryData<int> Seeds => Trial.Seeds(16);

    /// <summary>The root mean square of the forecasts' move is held against the random walk's error on the same panel.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_single_month_or_quote_takes_over_the_adaptive_forecast(int seed)
    {
        var random = new Random(seed);
        var data = UntidyData.Draw(random, Months);
        var study = RandomStudy
            .Frame(data.Yields, data.Yields.First + FirstWindow)
            .With(new("", "", "horizons"), random.Some([1, 3, 12], 2))
            .With(new("yields", "", "zeros"), "keep")
            .With(new("model", "RW", "curve"), "none")
            .With(new("model", "RW", "dynamics"), "random-walk")
            .With(new("model", "ADAPTIVE", "family"), "adaptive")
            .With(new("model", "ADAPTIVE", "macro_factors"), random.Next(2));
        using var original = new Trial(data, study);
        using var changed = new Trial(WithOneMonthChanged(random, data), study);
        var table = (await original.AskAsync("run"))!;
        Assert.True(await changed.RunAsync());

        var (before, after) = (await ForecastsAsync(original), await ForecastsAsync(changed));
        foreach (var walk in table.Where(row => row["model"] == "RW" && row["maturity"] == "trace" && row["rmspe"] != ""))
        {
            var moves = before.Keys.Intersect(after.Keys).Where(cell => cell.Horizon == walk["horizon"]).GroupBy(cell => cell.Maturity);
            var trace = Math.Sqrt(moves.Sum(cells => cells.Average(cell => Math.Pow(after[cell] - before[cell], 2))));
            Assert.InRange(trace / walk.Number("rmspe"), 0, 0.3);
        }

        // Nor does it take over the correlations, which alone decide how much of the yields' spread is left to their sum.
        var maturities = data.Yields.Maturities.Where((_, i) => data.Yields.HasAny(i));
        string[] sum = ["--of", string.Join(" + ", maturities.Select(maturity => $"{maturity}M")), "--models", "ADAPTIVE"];
        var shares = await Task.WhenAll(SpreadSharesAsync(original, sum), SpreadSharesAsync(changed, sum));
        Assert.All(shares[0].Keys.Intersect(shares[1].Keys), origin => Assert.Equal(shares[0][origin], shares[1][origin], 0.15));
    }

    /// <summary>A quote or a whole curve repeats the one before, or is wild. Either matters most just after a late start.</summary>
    private static UntidyData WithOneMonthChanged(Random random, UntidyData data)
    {
        var yields = data.Yields;
        var starts = yields.Maturities.Select((_, i) => Array.FindIndex(yields.Column(i), double.IsFinite)).ToArray();
        var column = random.Chance(0.7) ? Array.IndexOf(starts, starts.Max()) : random.Next(starts.Length);
        var (isWhole, repeats, spike) = (random.Chance(0.3), random.Chance(0.5), random.Pick([-20, 1, 3, 90]));

        // The first quote that can repeat one is the second.
        var early = starts[column] + (repeats ? 1 : random.Next(2));
        var month = Math.Clamp(random.Chance(0.7) ? early : random.Next(Months), 1, FirstWindow - 24);
        double Changed(int t, int i, double yield) =>
            t != month || (i != column && !isWhole) || double.IsNaN(yield) ? yield
            : repeats ? yields[t - 1, i]
            : yield + spike;
        return data with { Yields = yields.Map(Changed) };
    }

    /// <summary>By origin and horizon, the width of a sum's band over the sum of its yields' widths.</summary>
    private static async Task<Dictionary<(string, string), double>> SpreadSharesAsync(Trial trial, string[] sum)
    {
        static double Width(CsvRow row) => row.Number("upper_90") - row.Number("lower_90");
        static (string, string) Place(CsvRow row) => (row["origin"], row["horizon"]);
        var yields = (await trial.Workspace.RowsAsync(["forecasts", Trial.Run, .. sum[2..]])).ToLookup(Place);
        var sums = await trial.Workspace.RowsAsync(["forecasts", Trial.Run, .. sum]);
        return sums.ToDictionary(Place, row => Width(row) / yields[Place(row)].Sum(Width));
    }

    /// <summary>Where the random walk has one too: a series that has ended can only be carried on from its last quotes.</summary>
    private static async Task<Dictionary<(string Origin, string Horizon, string Maturity), double>> ForecastsAsync(Trial trial) =>
        (await trial.Workspace.RowsAsync("forecasts", Trial.Run))
            .GroupBy(row => (row["origin"], row["horizon"], row["maturity"]))
            .Where(cell => cell.Count() == 2)
            .ToDictionary(cell => cell.Key, cell => cell.Single(row => row["model"] == "ADAPTIVE").Number("forecast"));
}
