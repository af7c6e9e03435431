using System.CommandLine;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Client.Reading.Yields;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Client.Commands;

/// <summary>The options that say how to read files of yields, and which part of them.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<Month?> _from = OptionKinds.Month("--from", "The first month of the sample.");
    private readonly Option<Month?> _to = OptionKinds.Month("--to", "The last month of the sample.");
    private readonly Option<double[]> _maturities = OptionKinds.Numbers(
        "--maturities",
        "3,12,...",
        0,
        Limits.LongestMaturity,
        "The maturities to use, in months. 1..120 is every month, and 12..120/12 every year."
    );
    private readonly Option<YieldUnits?> _units = OptionKinds.Choice<YieldUnits>("--units", "The units of the yields in the files.");
    private readonly Option<MaturityUnits?> _maturityUnits = OptionKinds.Choice<MaturityUnits>(
        "--maturity-units",
        "The units of labels that are bare numbers."
    );
    private readonly Option<DateOrder?> _dateOrder = OptionKinds.Choice<DateOrder>("--date-order", "How to read dates such as 01/02/2024.");
    private readonly Option<DecimalMark?> _decimalMark = OptionKinds.Choice<DecimalMark>(
        "--decimal-mark",
        "The decimal mark in the files."
    );
    private readonly Option<string?> _sheet = OptionKinds.Text("--sheet", "NAME", "The sheet of a workbook, or the files of an archive.");
    private readonly Option<string[]> _columns = OptionKinds.List(
        "--columns",
        "A,B*",
        "The labels of the columns to take, with * and ? as wildcards."
    );
    private readonly Option<string[]> _maturityOf = OptionKinds.List(
        "--maturity-of",
        "LABEL=10Y,...",
        "The maturity of a column or a file, or the unit of the numbers in a pattern, as in GDBR*=years."
    );
    private readonly Option<string[]> _long = OptionKinds.List(
        "--long",
        "DATE,MATURITY,YIELD",
        "The columns of a table with a row for each date and maturity."
    );
    private readonly Option<Treatment?> _zeros = OptionKinds.Choice<Treatment>(
        "--zeros",
        "What exact zeros are. [default: missing beside ordinary yields]"
    );
    private readonly Option<Treatment?> _suspectQuotes = OptionKinds.Choice<Treatment>(
        "--suspect-quotes",
        "What becomes of wild and stale quotes, which are named either way. [default: keep]"
    );
    private readonly Option<bool> _parameters = OptionKinds.Flag(
        "--parameters",
        "Compute the yields from the files' Svensson or Nelson-Siegel parameters."
    );
    private readonly Option<bool> _interpolate = OptionKinds.Flag(
        "--interpolate",
        "Read --maturities off a curve through each month's quotes."
    );
    private readonly Option<int?> _parCoupons = OptionKinds.Integer(
        "--par-coupons",
        1,
        12,
        "Turn par yields of bonds with N coupons a year into zero-coupon yields."
    );
    private readonly Option<Compounding?> _compounding = OptionKinds.Choice<Compounding>(
        "--compounding",
        "Of the yields that --par-coupons makes. [default: continuous]"
    );

    public ReadingOptions(Command command) =>
        Array.ForEach<Option>(
            [
                _from,
                _to,
                _maturities,
                _units,
                _maturityUnits,
                _dateOrder,
                _decimalMark,
                _sheet,
                _columns,
                _maturityOf,
                _long,
                _zeros,
                _suspectQuotes,
                _parameters,
                _interpolate,
                _parCoupons,
                _compounding,
            ],
            command.Options.Add
        );

    public ReadOptions Options(Invocation call) =>
        new()
        {
            Units = call.Get(_units),
            MaturityUnits = call.Get(_maturityUnits),
            DateOrder = call.Get(_dateOrder),
            DecimalMark = call.Get(_decimalMark),
            Sheet = call.Get(_sheet),
            Columns = call.Get(_columns) is [_, ..] columns ? columns : null,
            MaturityOf = call.Get(_maturityOf) is [_, ..] rules ? Array.ConvertAll(rules, Rule) : null,
            Long = call.Get(_long) switch
            {
                null or [] => null,
                [_, _, _] headings => headings,
                _ => throw new RefusedException("--long needs three headings between commas: of the dates, the maturities and the yields."),
            },
            Zeros = call.Get(_zeros),
            SuspectQuotes = call.Get(_suspectQuotes),
            Parameters = call.Get(_parameters) ? true : null,
            Interpolate = call.Get(_interpolate) ? true : null,
            ParCoupons = call.Get(_parCoupons),
            Compounding = call.Get(_compounding),
        };

    public YieldSelection Selection(Invocation call) =>
        new(call.Get(_from), call.Get(_to), call.Get(_maturities) is [_, ..] maturities ? maturities : null);

    private static MaturityRule Rule(string text) =>
        MaturityRule.Parse(text) ?? throw new RefusedException($"--maturity-of needs {MaturityRule.Forms}, not {Sheet.Quote(text)}.");
}
