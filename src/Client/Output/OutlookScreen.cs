using Grid.Numerics.Models;

namespace Grid.Client.Output;

/// <summary>Lays out <c>grid forecast</c> so that its answer is on the screen when the command ends.</summary>
internal static class OutlookScreen
{
    private const int MostMaturities = 4;
    private const int FewestMaturities = 2;

    /// <param name="viewsOf">Gives the tables with so many maturities, unless the user chose them.</param>
    /// <param name="briefly">Whether the forecasts after the first share one table, without bands.</param>
    public static Listing[] Of(Func<int, OutlookViews> viewsOf, bool briefly, Terminal terminal)
    {
        var counts = Enumerable.Range(FewestMaturities, MostMaturities - FewestMaturities + 1).Reverse();
        var views = viewsOf(counts.FirstOrDefault(count => TextTable.Fits(viewsOf(count).Answer()[0], terminal.Width), FewestMaturities));
        var (answer, record, others) = (views.Answer(), views.Record(), briefly ? views.OthersBriefly() : views.Others());
        string[] hints =
        [
            .. views.BandKinds(briefly ? 1 : int.MaxValue).Select(Explain),
            (briefly && others.Length > 0 ? "--models shows any model in full. " : "")
                + "--format csv gives every horizon and maturity, and --output a briefing page.",
        ];
        Listing[] Hinted(Listing[] tables) =>
            tables is [.. var first, var last] ? [.. first, last with { Notes = [.. last.Notes, .. hints] }] : [];

        // What does not fit scrolls away at the top, so then the answer comes last.
        var inOrder = Hinted([.. answer, .. record, .. others]);
        return inOrder.Sum(table => TextTable.Height(table, terminal.Width) + 1) > terminal.Height
            ? [.. Hinted([.. others, .. record]), .. answer]
            : inOrder;
    }

    private static string Explain(Bands kind) =>
        kind == Bands.Adaptive
            ? "Adaptive bands follow recent volatility and the forecast's own past errors."
            : "Normal bands take the estimates as true. With bands = \"adaptive\" they follow recent volatility.";
}
