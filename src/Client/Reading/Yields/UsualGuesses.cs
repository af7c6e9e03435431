namespace Grid.Client.Reading.Yields;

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
        .. Enumerable.Range(1, 31).Select(UpToDay),
    ];

    public static string UpToDay(int day) => $"{LastQuotes} up to day {day}";

    public static string OfUnits(YieldUnits units) => $"yields are read as {Words.Of(units)} (--units)";

    public static string OfMaturities(MaturityUnits units) => $"maturities are read as {Words.Of(units)} (--maturity-units)";

    /// <param name="text">A note of the reader, after the name of its file.</param>
    public static Note Classed(string text) => new(text, !Endings.Any(ending => text.EndsWith($": {ending}", StringComparison.Ordinal)));
}
