using Grid.Client.Reading.Labels;

namespace Grid.Client.Reading;

internal enum YieldUnits
{
    Percent,
    Decimal,
    BasisPoints,

    /// <summary>Of zero-coupon bonds, per 1 or per 100.</summary>
    Prices,
}

internal enum MaturityUnits
{
    Months,
    Years,
    Days,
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

/// <summary>What becomes of doubtful values.</summary>
internal enum Treatment
{
    Keep,
    Missing,
}

internal enum Compounding
{
    Continuous,
    Annual,
    Semiannual,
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

    /// <summary>The maturities of labels or files. The first rule that fits a series holds, and a maturity goes before a unit.</summary>
    public MaturityRule[]? MaturityOf { get; init; }

    /// <summary>The headings of a long table's columns of dates, maturities and yields.</summary>
    public string[]? Long { get; init; }

    /// <summary>Of yields that are exactly zero.</summary>
    public Treatment? Zeros { get; init; }

    /// <summary>Of wild and stale quotes, which are named either way.</summary>
    public Treatment? SuspectQuotes { get; init; }

    /// <summary>Whether yields are computed from a curve's parameters, even where the file has yields too.</summary>
    public bool? Parameters { get; init; }

    /// <summary>Whether the chosen maturities are read off a curve through each month's quotes.</summary>
    public bool? Interpolate { get; init; }

    /// <summary>If given, the files hold par yields of bonds with this many coupons a year, which become zero-coupon yields.</summary>
    public int? ParCoupons { get; init; }

    /// <summary>Of the zero-coupon yields that are made from par yields.</summary>
    public Compounding? Compounding { get; init; }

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
            MaturityOf = MaturityOf is null ? fallback.MaturityOf : [.. MaturityOf, .. fallback.MaturityOf ?? []],
            Long = Long ?? fallback.Long,
            Zeros = Zeros ?? fallback.Zeros,
            SuspectQuotes = SuspectQuotes ?? fallback.SuspectQuotes,
            Parameters = Parameters ?? fallback.Parameters,
            Interpolate = Interpolate ?? fallback.Interpolate,
            ParCoupons = ParCoupons ?? fallback.ParCoupons,
            Compounding = Compounding ?? fallback.Compounding,
        };
}
