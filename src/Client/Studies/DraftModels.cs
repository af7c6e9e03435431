namespace Grid.Client.Studies;

/// <summary>
/// The models of a first study: the few that have earned their place on real panels. docs/forecasting.md has their scores.
/// </summary>
internal static class DraftModels
{
    public const string Recommended = "ADAPTIVE";

    /// <summary>What <c>grid premia</c> adds, since none of the others prices risk.</summary>
    public const string OfPremia = """

        [[model]]
        name = "ACM"
        family = "acm"

        [[model]]
        name = "AFNS"
        family = "arbitrage-free"
        decay = "estimated"
        noise = "common"

        """;

    private const string Anchor = "anchor = true                    # forecasts start from today's yields, not from the fitted curve\n";
    private const string CommonNoise = "noise = \"common\"                 # one variance, so that the curve fits all maturities alike\n";

    public static string Benchmark(bool averages) => averages ? "RW-AVERAGED" : "RW";

    public static string Text(int maturities, bool macro, bool averages)
    {
        (bool Wanted, string Name, string Comment, string Keys)[] all =
        [
            (averages, Benchmark(true), "all that a random walk's averages can foretell", "family = \"averaged-random-walk\"\n"),
            (!averages, Benchmark(false), "no change: hard to beat", "curve = \"none\"\ndynamics = \"random-walk\"\n"),
            (true, Recommended, "today's yields plus shrunken predicted changes", "family = \"adaptive\"\n"),
            (macro, "ADAPTIVE-X", "with macro factors as further signals", "family = \"adaptive\"\nmacro_factors = 2\n"),
            (maturities < 4, "AR", "each yield by its own AR(1)", "curve = \"none\"\n"),
            (maturities >= 4, "DNS", "dynamic Nelson-Siegel, by the Kalman filter", CommonNoise + Anchor),
            (maturities >= 4, "DNS-ES", "its factors revert to their recent average", "like = \"DNS\"\nmean = \"shifting-endpoints\"\n"),
            (macro && maturities >= 4, "FADNS", "last month's macro factor moves its factors", "like = \"DNS\"\nmacro_factors = 1\n"),
        ];
        var models = Array.FindAll(all, model => model.Wanted);
        return string.Concat(models.Select(model => $"\n[[model]]\n{$"name = \"{model.Name}\"",-32} # {model.Comment}\n{model.Keys}"))
            + $"""

                [[combination]]
                name = "COMBINED"                # weights fall with each member's past squared errors
                members = [{string.Join(", ", models.Select(model => $"\"{model.Name}\""))}]
                weights = "inverse-mspe"

                """;
    }
}
