using Grid.Client.Reading.Labels;
using Grid.Numerics.Curves;
using Grid.Numerics.Panels;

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

    /// <summary>252 to the year.</summary>
    BusinessDays,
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

/// <summary>What a month's yield is.</summary>
internal enum QuoteKind
{
    /// <summary>That of one day.</summary>
    Point,
    MonthlyAverage,
}

/// <summary>What the files' yields are.</summary>
internal enum StatedKind
{
    ZeroCoupon,
    ParSemiannual,
    ParAnnual,
}

/// <summary>Which of a date's several values counts.</summary>
internal enum Repeats
{
    First,
    Last,
    Mean,
}

/// <summary>The months and maturities to keep. Null keeps all that the files have.</summary>
internal sealed record YieldSelection
{
    [ReadOption(
        "from",
        OptionForm.Month,
        "The first month of the sample.",
        "the first month with enough data; remove it to use earlier files"
    )]
    public Month? From { get; init; }

    [ReadOption("to", OptionForm.MonthOrDay, "The last month or day of the sample.", "the last one")]
    public SampleEnd? To { get; init; }

    [ReadOption(
        "maturities",
        OptionForm.Numbers,
        "The maturities to use, in months. 1..120 is every month, and 12..120/12 every year.",
        "in months",
        Sample = "3,12,...",
        Most = Limits.LongestMaturity
    )]
    public double[]? Maturities { get; init; }
}

/// <summary>What the user says of a file, in place of the reader's guesses. Null leaves a point to the reader.</summary>
internal sealed record ReadOptions
{
    [ReadOption("units", OptionForm.Choice, "The units of the yields in the files.", "of the yields in the files")]
    public YieldUnits? Units { get; init; }

    [ReadOption("maturity_units", OptionForm.Choice, "The units of labels that are bare numbers.", "of labels that are bare numbers")]
    public MaturityUnits? MaturityUnits { get; init; }

    [ReadOption("date_order", OptionForm.Choice, "How to read dates such as 01/02/2024.", "for dates such as 01/02/2024", OfAnyFile = true)]
    public DateOrder? DateOrder { get; init; }

    [ReadOption("decimal_mark", OptionForm.Choice, "The decimal mark in the files.", "in the files", OfAnyFile = true)]
    public DecimalMark? DecimalMark { get; init; }

    [ReadOption("sheet", OptionForm.Text, "The sheet of a workbook, or the files of an archive.", "of the workbook", Sample = "NAME")]
    public string? Sheet { get; init; }

    [ReadOption(
        "columns",
        OptionForm.Texts,
        "The labels of the columns to take, with * and ? as wildcards.",
        "the labels to take",
        Sample = "A,B*"
    )]
    public string[]? Columns { get; init; }

    /// <summary>The first rule that fits a series holds, and a maturity goes before a unit.</summary>
    [ReadOption(
        "maturity_of",
        OptionForm.Rules,
        "The maturity of a column or a file, or the unit of the numbers in a pattern, as in GDBR*=years.",
        "labels or files",
        Sample = "LABEL=10Y,..."
    )]
    public MaturityRule[]? MaturityOf { get; init; }

    [ReadOption(
        "long",
        OptionForm.Headings,
        "The columns of a table with a row for each date and maturity.",
        "the columns of dates, maturities and yields",
        Sample = "DATE,MATURITY,YIELD"
    )]
    public string[]? Long { get; init; }

    [ReadOption("repeats", OptionForm.Choice, "Which value counts where a series has several for one date.", "of a date's values")]
    public Repeats? Repeats { get; init; }

    [ReadOption(
        "zeros",
        OptionForm.Choice,
        "What exact zeros are. [default: missing beside ordinary yields]",
        "yields that are exactly zero"
    )]
    public Treatment? Zeros { get; init; }

    [ReadOption(
        "suspect_quotes",
        OptionForm.Choice,
        "What becomes of wild and stale quotes, which are named either way. [default: keep]",
        "wild and stale quotes"
    )]
    public Treatment? SuspectQuotes { get; init; }

    /// <summary>True holds even where the file has yields too.</summary>
    [ReadOption(
        "parameters",
        OptionForm.Flag,
        "Compute the yields from the files' Svensson or Nelson-Siegel parameters.",
        "yields are computed from the curve's parameters"
    )]
    public bool? Parameters { get; init; }

    [ReadOption(
        "interpolate",
        OptionForm.Flag,
        "Read --maturities off a curve through each month's quotes.",
        "the maturities are read off a curve through each month's quotes"
    )]
    public bool? Interpolate { get; init; }

    [ReadOption(
        "kind",
        OptionForm.Choice,
        "What the files' yields are. Par yields are forecast as they are, and converted for premia, forward rates and prices.",
        "converted for premia, forward rates and prices"
    )]
    public StatedKind? Kind { get; init; }

    [ReadOption(
        "par_coupons",
        OptionForm.Integer,
        "Turn par yields of bonds with N coupons a year into zero-coupon yields.",
        "a year: the files' par yields become zero-coupon yields",
        Least = 1,
        Most = 12
    )]
    public int? ParCoupons { get; init; }

    [ReadOption(
        "compounding",
        OptionForm.Choice,
        "Of the zero-coupon yields, be they the files' or those that --par-coupons makes. [default: continuous]",
        "of the zero-coupon yields"
    )]
    public Compounding? Compounding { get; init; }

    [ReadOption(
        "day",
        OptionForm.Integer,
        "Sample daily or weekly yields on this day of each month. [default: its last; a forecast takes the day of the last quote]",
        "of each month, on which the yields are sampled",
        Least = 1,
        Most = QuoteCalendar.LastDay
    )]
    public int? Day { get; init; }

    [ReadOption(
        "quotes",
        OptionForm.Choice,
        "Whether monthly yields are those of one day or averages. [default: as codes and titles say]",
        "averages are easier to forecast, so the benchmark allows for that"
    )]
    public QuoteKind? Quotes { get; init; }

    /// <summary>What the yields are once they have been read.</summary>
    public YieldKind PanelKind() =>
        (ParCoupons is null ? Kind : null) switch
        {
            StatedKind.ParSemiannual => new(IsPar: true, Numerics.Curves.Compounding.Semiannual),
            StatedKind.ParAnnual => new(IsPar: true, Numerics.Curves.Compounding.Annual),
            _ => new(IsPar: false, Compounding ?? default),
        };

    /// <summary>The options that state a kind.</summary>
    public ReadOptions Stating(YieldKind kind) =>
        kind.IsPar
            ? this with { Kind = kind.Compounding == Numerics.Curves.Compounding.Annual ? StatedKind.ParAnnual : StatedKind.ParSemiannual }
            : this with { Compounding = kind.Compounding == default ? null : kind.Compounding };

    /// <summary>Those that also hold for files of macro series and of forecasts.</summary>
    public ReadOptions ForAnyFile() => ReadOption.Fill<ReadOptions>(option => option.OfAnyFile ? option.ValueIn(this) : null);
}
