using System.Runtime.CompilerServices;
using Grid.Numerics.Families;

namespace Grid.Tests.Studies;

/// <summary>
/// A family that the product has never heard of needs its one file and one line. <see cref="LookAheadTests"/> covers it too.
/// </summary>
public sealed class NewFamilyTests
{
    private const string Study = """
        horizons = [1, 3]
        first_origin = "1994-12"
        yields = { files = ["yields.csv"] }
        model = [{ name = "AR", curve = "none" }, { name = "DRIFT", family = "drift", drift_months = 6 }]
        combination = [{ name = "BOTH", members = ["AR", "DRIFT"] }]
        """;

    [ModuleInitializer]
    internal static void Register() => ModelFamilies.Register(new DriftFamily());

    [Fact]
    public async Task It_runs_resumes_and_enters_tables_and_combinations()
    {
        using var workspace = new Workspace();
        var (yields, study) = (Samples.Yields(80), workspace.Write("s.toml", Study));
        workspace.Write("yields.csv", Samples.Csv(yields));
        var first = await workspace.GridAsync("run", study, "--to", "1996-07");
        Assert.True(first.Error.Contains("38 fits computed, 0 cached"), first.Error);
        Assert.Contains("2 fits computed, 38 cached", (await workspace.GridAsync("run", study)).Error);

        var forecast = (await workspace.RowsAsync("forecasts", "s", "--models", "DRIFT", "--horizon", "3"))[0];
        Assert.Equal(yields[59, 0] + (yields[59, 0] - yields[53, 0]) / 2, forecast.Number("forecast"), 1e-3);
        var table = await workspace.RowsAsync("table", "s");
        Assert.Equal(["AR", "DRIFT", "BOTH"], table.Where(row => row.Number("ratio") > 0).Select(row => row["model"]).Distinct());

        workspace.Write("s.toml", Study.Replace("drift_months = 6", "drift_months = 7"));
        Assert.Contains("20 fits computed, 20 cached", (await workspace.GridAsync("run", study)).Error);
    }

    [Theory]
    [InlineData("drift_months = 6", "drift_month = 6", "Did you mean 'drift_months'")]
    [InlineData("drift_months = 6", "drift_months = 60", "from 1 to 23")]
    [InlineData("drift_months = 6", "volatility = 'garch'", "volatility has no effect")]
    [InlineData("curve = \"none\"", "drift_months = 6", "drift_months has no effect")]
    [InlineData("\"drift\"", "'drif'", "Did you mean \"drift\"")]
    public async Task Its_setting_is_checked_and_no_other_family_takes_it(string right, string wrong, string message)
    {
        using var workspace = new Workspace();
        Assert.Contains(message, (await workspace.GridAsync("run", workspace.Write("s.toml", Study.Replace(right, wrong)))).Error);
    }
}
