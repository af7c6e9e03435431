namespace Grid.Tests.Reading;

/// <summary>Made-up files in the layouts of publishers and terminals. Layouts/expected.csv has the right reading of each.</summary>
public sealed class PublishersLayoutTests : IDisposable
{
    private static readonly string Folder = Repository.PathOf("tests", "Reading", "Layouts");
    private static readonly List<CsvRow> Expected = CsvRow.Parse(File.ReadAllText(Path.Combine(Folder, "expected.csv")));

    private readonly Workspace _workspace = new();

    public static TheoryData<string> Files => [.. Expected.Select(row => row["file"])];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [MemberData(nameof(Files))]
    public async Task A_file_is_read_right_or_refused_with_its_remedy(string file)
    {
        var expected = Expected.Single(row => row["file"] == file);
        var options = expected["options"].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (options.Length > 0)
        {
            Assert.Contains(expected["options"], (await ShowAsync(file)).Error.Replace("\"", ""));
        }

        var outcome = await ShowAsync(file, options);
        if (expected["or_refusal_naming"] is [_, ..] word)
        {
            Assert.Equal(2, outcome.Code);
            Assert.Matches($"{word}.*(CSV|--units prices)", outcome.Error.Split(": ", 3)[^1]);
            if (word != "price")
            {
                return;
            }

            outcome = await ShowAsync(file, [.. options, "--units", "prices"]);
        }

        var rows = outcome.Rows;
        Assert.Equal((expected["first_month"], expected["last_month"]), (rows[0]["date"], rows[^1]["date"]));
        Assert.InRange(rows.DistinctBy(row => row["maturity"]).Count(), expected.Number("maturities"), expected.Number("maturities") + 3);
        var cell = rows.Find(row => row["date"] == expected["month"] && row["maturity"] == expected["maturity"]);
        Assert.Equal(expected.Number("yield"), cell?.Number("yield") ?? double.NaN, 1e-5);
        Assert.Equal(file == "one-wild-quote.csv", outcome.Error.Contains("suspect", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("acm.csv", "--columns", "ACMY*")]
    [InlineData("discount-prices.xlsx", "--maturity-of", "*=years", "--units", "prices")]
    [InlineData("valet.csv", "--maturity-of", "BD.CDN.LONG.DQ.YLD=30Y", "--zeros", "keep")]
    [InlineData("chinabond.xlsx", "--long", "日期,#3,收益率(%)", "--suspect-quotes", "missing")]
    public async Task Init_writes_the_options_into_a_study_that_reads_the_same(string file, params string[] options)
    {
        var study = _workspace.PathOf("study.toml");
        Assert.Equal(0, (await _workspace.GridAsync(["init", Path.Combine(Folder, file), "--output", study, .. options])).Code);
        Assert.Equal(
            (await ShowAsync(file, options))
                .Rows.Where(row => row["date"] == "2018-12")
                .Select(row => (row["maturity"], row.Number("yield"))),
            (await _workspace.RowsAsync("forecast", study, "--models", "RW", "--horizon", "1")).Select(row =>
                (row["maturity"], row.Number("forecast"))
            )
        );
    }

    private Task<Outcome> ShowAsync(string file, params string[] options) =>
        _workspace.GridAsync(["data", "show", .. Directory.GetFiles(Folder, file), "--format", "csv", .. options]);
}
