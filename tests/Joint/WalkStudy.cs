using Grid.Numerics.Panels;
using Grid.Tests.Forecasts;

namespace Grid.Tests.Joint;

/// <summary>A study in the manner of <c>grid init</c> on made-up yields to 1999-12, at 3, 12, 24, 60 and 120 months.</summary>
internal sealed class WalkStudy : IDisposable
{
    private const string Text = """
        bands = "adaptive"
        floor = "data"
        recommended = "ADAPTIVE"
        horizons = [1, 2, 3]
        first_origin = "1994-12"
        yields = { files = ["y.csv"], units = "percent" }
        model = [
          { name = "RW", curve = "none", dynamics = "random-walk" },
          { name = "ADAPTIVE", family = "adaptive" },
          { name = "DNS", anchor = true },
        ]
        combination = [{ name = "MIX", members = ["RW", "ADAPTIVE"] }]
        """;

    public WalkStudy()
    {
        Workspace.Write("y.csv", Samples.Csv(Yields));
        Workspace.Write("s.toml", Text);
    }

    /// <summary>They end near zero, so that the floor is within reach.</summary>
    public static YieldPanel Yields { get; } = EndingNearZero(Backtests.Walk(5, 120));

    public Workspace Workspace { get; } = new();

    public static double Today(double maturity) => Yields.At(Yields.Last, Array.IndexOf(Yields.Maturities, maturity));

    public Task<Outcome> GridAsync(string command, params string[] options)
    {
        var isQuery = command is "forecasts" or "table" or "tests" or "report";
        return Workspace.GridAsync([command, isQuery ? "s" : Workspace.PathOf("s.toml"), .. options]);
    }

    public async Task<List<CsvRow>> RowsAsync(string command, params string[] options) =>
        (await GridAsync(command, [.. options, "--format", "csv"])).Rows;

    public void Dispose() => Workspace.Dispose();

    private static YieldPanel EndingNearZero(YieldPanel walk) =>
        walk.Map((_, i, yield) => Math.Round(yield - walk[walk.Months - 1, i] + 0.503 + 0.4 * i, 3));
}
