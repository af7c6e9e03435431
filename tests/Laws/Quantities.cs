namespace Grid.Tests.Laws;

/// <summary>Draws what can be made of a study's maturities.</summary>
internal static class Quantities
{
    /// <summary>Any kind of expression, with an event.</summary>
    public static string Draw(Random random, double[] maturities)
    {
        var (one, other) = (random.Pick(maturities), random.Pick(maturities));
        var (near, far) = (Math.Min(one, other), Math.Max(one, other));
        string[] sums = near < far
            ? [$"{far}M - {near}M", $"{near}M{far - near}M", $"par({far}M) - 2*{(near + far) / 2}M"]
            : [$"2*{far}M", $"par({far}M, 1)"];
        return $"{random.Pick(sums)} {random.Pick(["<", ">"])} {random.Pick([0.25, 1, 5])}";
    }

    /// <summary>Of the maturities that a run's forecasts have.</summary>
    public static string Draw(Random random, IEnumerable<CsvRow> forecasts) =>
        Draw(random, [.. forecasts.Select(row => row.Number("maturity")).Distinct().DefaultIfEmpty(12)]);
}
