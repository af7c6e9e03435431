using Grid.Numerics.Curves;

namespace Grid.Client.Reading;

/// <summary>The reader's notes that an ordinary, clean file draws too.</summary>
internal static class UsualGuesses
{
    public const string LastQuotes = "each month takes its last quote";

    private static readonly string[] Endings =
    [
        LastQuotes,
        OfUnits(YieldUnits.Percent),
        OfMaturities(MaturityUnits.Months),
        OfMaturities(MaturityUnits.Years),
        OfExactPanel(simulated: false),
        .. Enumerable.Range(1, 31).Select(UpToDay),
        .. Enum.GetValues<DateOrder>().Select(OfDates),
        .. from coupons in Enumerable.Range(1, 12) from compounding in Enum.GetValues<Compounding>() select OfPar(coupons, compounding),
    ];

    public static string UpToDay(int day) => $"{LastQuotes} up to day {day}";

    public static string OfUnits(YieldUnits units) => $"yields are read as {Words.Of(units)} (--units)";

    public static string OfMaturities(MaturityUnits units) => $"maturities are read as {Words.Of(units)} (--maturity-units)";

    /// <summary>The reader refuses dates that would do in either order.</summary>
    public static string OfDates(DateOrder order) =>
        $"dates are read {(order == DateOrder.DayFirst ? "day" : "month")} first (--date-order)";

    public static string OfExactPanel(bool simulated) =>
        $"this exact panel{(simulated ? " of simulated data" : "")} is read as it stands, with no option on layout, units or zeros";

    public static string OfPar(int coupons, Compounding compounding) =>
        $"par yields with {Words.Count(coupons, "coupon")} a year are turned into zero-coupon yields "
        + $"with {Words.Of(compounding)} compounding";

    /// <param name="text">A note of the reader, after the name of its file.</param>
    public static Note Classed(string text) => new(text, !Endings.Any(ending => text.EndsWith($": {ending}", StringComparison.Ordinal)));
}
