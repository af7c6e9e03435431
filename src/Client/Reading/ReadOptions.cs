namespace Grid.Client.Reading;

internal enum YieldUnits
{
    Percent,
    Decimal,
    BasisPoints,
}

internal enum MaturityUnits
{
    Months,
    Years,
}

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What the user says of a file, in place of the reader's guesses. Null leaves a point to the reader.</summary>
internal sealed record ReadOptions
{
    public YieldUnits? Units { get; init; }

    /// <summary>Of labels that are bare numbers.</summary>
    public MaturityUnits? MaturityUnits { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public string? Sheet { get; init; }

    /// <summary>The labels of the columns to take, with * and ? as wildcards.</summary>
    public string[]? Columns { get; init; }

    /// <summary>These options, and where they are silent the fallback's.</summary>
    public ReadOptions Over(ReadOptions fallback) =>
        new()
        {
            Units = Units ?? fallback.Units,
            MaturityUnits = MaturityUnits ?? fallback.MaturityUnits,
            DateOrder = DateOrder ?? fallback.DateOrder,
            DecimalMark = DecimalMark ?? fallback.DecimalMark,
            Sheet = Sheet ?? fallback.Sheet,
            Columns = Columns ?? fallback.Columns,
        };
}
