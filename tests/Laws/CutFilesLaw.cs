using System.Globalization;
using Grid.Numerics.Panels;

namespace Grid.Tests.Laws;

public sealed class CutFilesLaw
{
    private static readonly string[] Places = ["model", "origin", "horizon", "maturity", "as_of", "target_date"];
    private static readonly string[] Figures = ["forecast", "lower_50", "upper_50", "lower_90", "upper_90", "probability"];

    public static TheoryData<int> Seeds => Trial.Seeds(16);

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Cutting_the_files_changes_no_forecast_or_band_and_todays_forecast_is_the_runs(int seed)
    {
        var random = new Random(seed);
        for (var refusals = 0; !await HoldsAsync(random); refusals++)
        {
            Assert.InRange(refusals, 0, Trial.MostRefusals);
        }
    }

    /// <summary>False if the cut files are refused, as for lack of a maturity that the study names.</summary>
    private static async Task<bool> HoldsAsync(Random random)
    {
        using var whole = await Trial.RunAnyAsync(random, "--no-look-ahead");
        var all = await whole.Workspace.RowsAsync("forecasts", Trial.Run);
        var study = whole.Study.Study;

        // A sample cannot end in a month without yields, and only the longest horizon's origins have every horizon.
        var origins = all.Where(row => row.Number("horizon") == study.Horizons.Max() && row["actual"] != "")
            .Select(row => MonthOf(row["origin"]))
            .Intersect(all.Where(row => row["actual"] != "").Select(row => MonthOf(row["origin"]) + (int)row.Number("horizon")))
            .ToArray();
        if (origins.Length == 0)
        {
            return false;
        }

        var origin = random.Pick(origins);
        var stored = all.FindAll(row => row["origin"] == $"{origin}");
        var day = int.Parse(whole.Study.ValueAt(RandomStudy.Day) ?? "31", CultureInfo.InvariantCulture);
        var end = QuoteCalendar.DayOf(origin, day);
        if (QuoteCalendar.Weekdays(DateOf(stored[0]["as_of"]), end) > (whole.Data.Days.Length == 1 ? 4 : 2))
        {
            // Its last rows are empty, so that in the cut files the month looks unfinished.
            return false;
        }

        using var cut = new Trial(whole.Data, whole.Study, new(origin, end, IsMidMonth: day < 31));

        // Today's forecast needs no such option, but for its own macro factors in a rolling window.
        string[] honest = study.Macro.FullSample ? ["--no-look-ahead"] : [];
        string[] asked = ["--models", string.Join(',', study.Names()), "--horizon", string.Join(',', study.Horizons), .. honest];
        if (await cut.AskAsync("forecast", asked) is not { } today)
        {
            return false;
        }

        AssertSame(stored, today);
        AssertSame(stored, (await whole.AskAsync("forecast", [.. asked, "--to", $"{origin}"]))!);
        await AssertJointLawAsync(random, whole, cut, stored, asked);
        if (stored[0]["as_of"] == $"{origin}-{day:D2}" && day < 22)
        {
            // The day of the last quote needs no key.
            using var keyless = new Trial(whole.Data, whole.Study.Without(RandomStudy.Day));
            AssertSame(stored, (await keyless.AskAsync("forecast", [.. asked, "--to", stored[0]["as_of"]]))!);
        }

        if (await cut.RunAsync("--no-look-ahead"))
        {
            var earlier = all.FindAll(row => MonthOf(row["origin"]) + (int)row.Number("horizon") <= origin);
            AssertSame(earlier, await cut.Workspace.RowsAsync("forecasts", Trial.Run));
        }

        return true;
    }

    /// <param name="stored">The run's forecasts from the origin at which the files are cut.</param>
    private static async Task AssertJointLawAsync(Random random, Trial whole, Trial cut, List<CsvRow> stored, string[] asked)
    {
        var (origin, quantity) = (stored[0]["origin"], Quantities.Draw(random, stored));
        var derived = await whole.Workspace.RowsAsync("forecasts", Trial.Run, "--of", quantity);
        AssertSame(derived.FindAll(row => row["origin"] == origin), (await cut.AskAsync("forecast", [.. asked, "--of", quantity]))!);

        var holdings = cut.Workspace.Write("holdings.csv", "maturity,coupon,amount\n18M,3,100\n7Y,5,-40\n");
        string[] model = ["--model", random.Pick([.. stored.Select(row => row["model"])]), "--horizon", "2", "--no-look-ahead"];
        foreach (var command in new string[][] { ["simulate", "--paths", "3"], ["risk", "--holdings", holdings] })
        {
            var fromCut = await cut.AskAsync(command[0], [.. command[1..], .. model]);
            var fromWhole = await whole.AskAsync(command[0], [.. command[1..], .. model, "--to", origin]);
            static IEnumerable<string> Cells(CsvRow row) => row.Columns.Select(column => row[column]);
            Assert.Equal(fromWhole?.SelectMany(Cells), fromCut?.SelectMany(Cells));
        }
    }

    private static DateOnly DateOf(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    private static Month MonthOf(string text) => Month.TryParse(text, out var month) ? month : throw new FormatException(text);

    /// <summary>To rounding, since a sum over maturities takes another order when there are more.</summary>
    private static void AssertSame(List<CsvRow> expected, List<CsvRow> actual)
    {
        static string Cell(CsvRow row) => string.Join(' ', row.Columns.Intersect(Places).Select(column => row[column]));
        Assert.Equal(expected.Select(Cell), actual.Select(Cell));
        foreach (var (run, other) in expected.Zip(actual))
        {
            foreach (var figure in Figures.Intersect(run.Columns).Where(figure => run[figure] != other[figure]))
            {
                var distance = Math.Abs(run.Number(figure) - other.Number(figure)) / (1 + Math.Abs(run.Number(figure)));
                Assert.True(distance < 1e-10, $"{Cell(run)}: {figure} is {run[figure]} in the run, and {other[figure]} from less.");
            }
        }
    }
}
