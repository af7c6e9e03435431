using System.Text;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Client.Reading.Yields;
using Grid.Grains.Contracts;

namespace Grid.Tests.Reading;

/// <summary>How labels, siblings, legends and names are weighed.</summary>
public sealed class LabelTests
{
    [Theory]
    [InlineData("X10.Yr", 120)]
    [InlineData("X1.5.Month", 1.5)]
    [InlineData("Ten-year yield", 120)]
    [InlineData("1 1/2 years", 18)]
    [InlineData("y_0_25y", 3)]
    [InlineData("1 year 6 months", 18)]
    [InlineData("H15_10Y", 120)]
    [InlineData("Table F2 - 10 yr", 120)]
    [InlineData("中债国债到期收益率:10年", 120)]
    [InlineData("三十年期国债", 360)]
    [InlineData("2015年1月 3个月", 3)]
    [InlineData("통안증권(6개월)", 6)]
    [InlineData("I02503M Index", 3)]
    [InlineData("FZCY175D", 21)]
    [InlineData("10-year maturity (YC.B.U2.EUR.4F.G_N_A.SV_C_3M)", 120)]
    [InlineData("SV_C_YM.SR_1Y6M", 18)]
    [InlineData("DE3MT=RR", 3)]
    [InlineData("THREEFY0100.B", 12)]
    [InlineData("EUR swap 10Y 6M", null)]
    [InlineData("1 to 3 year", null)]
    [InlineData("7-10Y", null)]
    [InlineData("AVG.5YTO10Y", null)]
    [InlineData("Over 10 years", null)]
    [InlineData("10Y+", null)]
    [InlineData("über 9 bis 10 Jahre", null)]
    [InlineData("10年以上", null)]
    [InlineData("10Y-2Y", null)]
    public void A_label_names_its_maturity_and_a_range_names_none(string label, object? months) =>
        Assert.Equal(months is int whole ? whole : (double?)months, MaturityLabel.Parse(label).Maturity);

    [Theory]
    [InlineData("title,0.25 yrs,10 yrs\nid,AB25D,AB1000D", "3=1.5,120=2.5")]
    [InlineData("years:,0.25,10\nid,AB25D,AB1000D", "3=1.5,120=2.5")]
    [InlineData("date,GJGB3M Index,GJGB10 Index", "3=1.5,120=2.5")]
    [InlineData("days,90,3600", "3=1.5,120=2.5")]
    [InlineData("V1: 3-month yield\nV2: 10-year yield\ndate,V1,V2", "3=1.5,120=2.5")]
    [InlineData("V7,3 month,short\nV8,10 year,long\ndate,V8,V7", "3=2.5,120=1.5")]
    [InlineData("Erewhon 10-year bond\ndate,High,Close", "120=2.5")]
    [InlineData("date,Taux à 1 an,Taux à 10 ans", "12=1.5,120=2.5")]
    [InlineData("1Y: change of method in 2010\ndate,1Y,\e[1mDGS10\e[0m", "12=1.5,120=2.5")]
    [InlineData("date,DGS2,BAA10Y", "24=1.5")]
    [InlineData("date,Euribor 3M,Bund 3M", "3=2.5")]
    [InlineData("date,10Y price,10Y yield", "120=2.5")]
    [InlineData(",GDBR2 Index,GDBR10 Index\n,Last Price,Last Price", "24=1.5,120=2.5")]
    public void All_that_a_header_says_is_weighed(string header, string curve) => Assert.Equal(curve, Curve(header));

    [Theory]
    [InlineData("title,3 months,5 years\nname,3M,10Y", "--maturity-of \"10Y=10Y\" or --maturity-of \"10Y=5Y\"")]
    [InlineData("date,AB2D,AB10D", "\"AB*D=days\" or --maturity-of \"AB*D=years\"")]
    [InlineData("date,AB2M,AB10M", "\"AB*M=months\" or --maturity-of \"AB*M=years\"")]
    [InlineData("date,90,180", "--maturity-units days or --maturity-units months")]
    [InlineData("date,V5,V10", "--maturity-of \"V5=MATURITY,V10=MATURITY\"")]
    [InlineData("date,US 10Y,DE 10Y", "'US 10Y' and 'DE 10Y' are both at 120 months")]
    [InlineData("date,10Y,10Y", "--columns \"#2\" or --columns \"#3\"")]
    [InlineData("", "--maturity-of \"#2=MATURITY,#3=MATURITY\"")]
    public void Two_readings_are_both_named(string header, string words) =>
        Assert.Contains(words, Assert.Throws<RefusedException>(() => Curve(header)).Message);

    [Theory]
    [InlineData("", "#2=3M,#3=120", "3=1.5,120=2.5")]
    [InlineData("date,INM.DG102,INM.DG110", "INM.DG1*=years", "24=1.5,120=2.5")]
    [InlineData("date,2Y,Over 10 years", "over*=30Y", "24=1.5,360=2.5")]
    [InlineData("date,Open,Close", "y.csv=5Y", "60=2.5")]
    [InlineData("date,Open,Close", "5Y", "60=2.5")]
    public void The_user_settles_any_label(string header, string rules, string curve) =>
        Assert.Equal(curve, Curve(header, new() { MaturityOf = [.. rules.Split(',').Select(rule => MaturityRule.Parse(rule)!)] }));

    [Theory]
    [InlineData("date,country,2Y,10Y\n2020-01,DE,1.5,2.5\n2020-01,FR,7,8\n2020-02,DE,1.5,2.5\n2020-02,FR,7,8")]
    [InlineData("date,area,term,value\n2020-01,DE,2Y,1.5\n2020-01,FR,2Y,7\n2020-01,DE,10Y,2.5\n2020-01,FR,10Y,8")]
    public void Curves_that_share_rows_are_chosen_by_their_key(string text)
    {
        var file = new InputFile("y.csv", Encoding.UTF8.GetBytes(text));
        Assert.Contains("--columns \"DE\" or --columns \"FR\"", Assert.Throws<RefusedException>(() => Curve(file, new())).Message);
        Assert.Equal("24=1.5,120=2.5", Curve(file, new() { Columns = ["DE"] }));
    }

    [Theory]
    [InlineData(949, "일자,국고채(3개월),국고채(10년)\n2020년 1월 31일,1.5,2.5")]
    [InlineData(936, "日期,3个月,10年\n2020年1月31日,1.5,2.5")]
    [InlineData(950, "日期,3個月,10年\n2020/1/31,1.5,2.5")]
    public void East_Asian_code_pages_are_told_apart(int page, string text) =>
        Assert.Equal(
            "3=1.5,120=2.5",
            Curve(new InputFile("y.csv", CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text)), new())
        );

    [Fact]
    public void A_workbook_with_a_sheet_for_each_maturity_is_one_curve()
    {
        var workbook = Workbooks.Of(("2Y", ["date,yield", "2020-01,1.5"]), ("10Y", ["date,yield", "2020-01,2.5"]));
        Assert.Equal("24=1.5,120=2.5", Curve(new InputFile("y.xlsx", workbook), new()));
    }

    [Fact]
    public void The_files_of_an_archive_may_not_disagree()
    {
        var zip = new InputFile("y.zip", Archives.Zip(("a.csv", [.. "date,2Y\n2020-01,1.5"u8]), ("b.csv", [.. "date,2Y\n2020-01,2.5"u8])));
        Assert.Contains("--sheet \"b.csv\"", Assert.Throws<RefusedException>(() => Curve(zip, new())).Message);
        Assert.Equal("24=2.5", Curve(zip, new() { Sheet = "b.csv" }));
    }

    [Fact]
    public void An_archive_that_is_cut_short_is_refused()
    {
        var whole = Archives.Gzip(Encoding.UTF8.GetBytes(Samples.Csv(Samples.Yields(60))));
        Assert.All(Enumerable.Range(1, 200), lost =>
            Assert.Contains("damaged", Assert.Throws<RefusedException>(() => Curve(new InputFile("y.gz", whole[..^lost]), new())).Message)
        );
    }

    [Theory]
    [InlineData("y.dta", "<stata_dta><header>", "Stata")]
    [InlineData("y.dta", "r\x02\x01\0", "Stata")]
    [InlineData("y", "PAR1\x15\0", "Parquet")]
    [InlineData("y.csv", "<!DOCTYPE html><html>", "HTML")]
    [InlineData("y.json", "{\"observations\": []}", "JSON")]
    [InlineData("y.csv", "date,3M,1Y\n2020-01,1,2\ndate,1Y,3M\n2020-02,2,1\n", "second table")]
    public void What_cannot_be_read_is_refused_by_name(string name, string text, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<RefusedException>(() => Curve(new InputFile(name, Encoding.UTF8.GetBytes(text)), new())).Message
        );

    private static string Curve(string header, ReadOptions? options = null) =>
        Curve(new InputFile("y.csv", Encoding.UTF8.GetBytes($"{header}\n2020-01,1.5,2.5\n2020-02,1.6,2.6\n")), options ?? new());

    private static string Curve(InputFile file, ReadOptions options)
    {
        var yields = YieldReader.Read([file], options, new(), []).Panel;
        return string.Join(',', yields.Maturities.Select((months, column) => $"{months}={yields[0, column]}"));
    }
}
