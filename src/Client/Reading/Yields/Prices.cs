using MathNet.Numerics.Statistics;

namespace Grid.Client.Reading.Yields;

/// <summary>Tells prices from yields by their values.</summary>
internal static class Prices
{
    /// <summary>Zero-coupon prices are per 1 or per 100.</summary>
    public static double FaceValue(IEnumerable<QuotedSeries> curve) => Values(curve).Median() > 2 ? 100 : 1;

    /// <summary>
    /// Whether the values are those of discount bonds at any ordinary yields, which are alike from one maturity to the next.
    /// </summary>
    /// <param name="curve">By ascending maturity.</param>
    public static bool LookDiscounted(QuotedSeries[] curve)
    {
        var face = FaceValue(curve);
        var bonds = Array.FindAll(curve, series => series.Maturity > 0);
        var implied = Array.ConvertAll(bonds, series =>
            Array.ConvertAll(series.Quotes, quote => Yield(quote.Value / face, series.Maturity))
        );
        var ordinary = implied.Sum(yields => yields.Count(yield => yield is > -2 and < 25)) > 0.98 * implied.Sum(yields => yields.Length);

        // Yields in percent can be as small as the discount factor of a long bond, or as large as its price.
        if (!ordinary || bonds.Length < 2 || bonds[0].Maturity > 24)
        {
            return false;
        }

        var typical = Array.ConvertAll(implied, yields => yields.Median());
        return typical.Max() - typical.Min() < 5;
    }

    /// <summary>Whether the values stay near 100 and move little, as coupon bonds' and futures' do and basis points do not.</summary>
    public static bool LookNearPar(QuotedSeries[] curve, double monthlyMove) =>
        Values(curve).Quantile(0.02) > 60 && Values(curve).Quantile(0.98) < 180 && monthlyMove < 3;

    /// <summary>Continuously compounded, in percent.</summary>
    public static double Yield(double discount, double months) => -1200 * Math.Log(discount) / months;

    private static IEnumerable<double> Values(IEnumerable<QuotedSeries> curve) =>
        curve.SelectMany(series => series.Quotes).Select(quote => quote.Value);
}
