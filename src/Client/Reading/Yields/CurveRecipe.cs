using Grid.Numerics.Curves;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>What the options make of quoted curves, be they those of months or of days.</summary>
/// <param name="Wanted">Ascending maturities in months.</param>
/// <param name="Source">The files' names.</param>
internal sealed record CurveRecipe(ReadOptions Options, double[] Wanted, string Source)
{
    public bool Uses(SuspectQuote quote) => Uses(quote.Maturity);

    /// <summary>A yield that is made from a whole curve depends on all its quotes.</summary>
    public bool Uses(double maturity) => Options.ParCoupons is not null || Options.Interpolate == true || Wanted.Contains(maturity);

    /// <param name="starts">For each wanted maturity, the row before which it is not interpolated.</param>
    /// <param name="dateOf">Names a row.</param>
    public YieldPanel Apply(
        YieldPanel panel,
        List<SuspectQuote> suspects,
        Month[] starts,
        Func<Month, string> dateOf,
        ICollection<string> notes
    )
    {
        if (Options.SuspectQuotes == Treatment.Missing)
        {
            panel = Without(panel, suspects);
        }

        if (Options.ParCoupons is { } coupons)
        {
            panel = CurveShaping.ToZeroCoupon(panel, coupons, Options.Compounding ?? Compounding.Continuous, dateOf, Source, notes);
        }

        return Options.Interpolate == true ? CurveShaping.Interpolate(panel, Wanted, starts, Source, notes) : panel;
    }

    private static YieldPanel Without(YieldPanel panel, List<SuspectQuote> suspects)
    {
        var values = panel.Values.ToArray();
        foreach (var suspect in suspects)
        {
            values[(suspect.Month - panel.First) * panel.Maturities.Length + Array.IndexOf(panel.Maturities, suspect.Maturity)] =
                double.NaN;
        }

        return panel with { Values = values };
    }
}
