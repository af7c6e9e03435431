using System.Text.Json.Nodes;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Tests.Filters;

/// <summary>Each case goes through a model's own parts, so the systems that they write are checked too.</summary>
public sealed class ReferenceCaseTests
{
    private const string Unscented = "decay = 'time-varying', filter = 'unscented'";
    private const string Extensions = "volatility = 'garch', macro_factors = 2";

    private static readonly JsonNode Reference = JsonNode.Parse(
        File.ReadAllText(Repository.PathOf("tests", "Reference", "filter-cases.json"))
    )!;
    private static readonly string[] States = ["level", "slope", "curvature", "decay"];

    private static readonly Dictionary<string, string> Models = new()
    {
        ["dns"] = "",
        ["dns-gaps"] = "",
        ["dns-var"] = "dynamics = 'var', covariance = 'full'",
        ["fadns"] = "macro_factors = 2",
        ["shifting-endpoints"] = "mean = 'shifting-endpoints'",
        ["dns-garch"] = "volatility = 'garch'",
        ["dns-tvl-ekf"] = "decay = 'time-varying'",
        ["dns-tvl-ekf-gaps"] = "decay = 'time-varying'",
        ["dns-tvl-ukf"] = Unscented,
        ["dns-tvl-ukf-rho-0.5"] = $"{Unscented}, rho = 0.5",
        ["sfadns-ekf"] = $"decay = 'time-varying', {Extensions}",
        ["sfadns-ukf"] = $"{Unscented}, {Extensions}",
        ["markov-switching"] = "mean = 'markov-switching'",
    };

    public static TheoryData<string> Cases => [.. Reference["cases"]!.AsObject().Select(entry => entry.Key)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_fast_filter_matches(string name)
    {
        var (system, window) = Pose(name);
        var pass = LaneScheduler.Run(new FilterPass(system, window));
        Check(
            name,
            pass.LogLikelihood,
            [.. RegimeLaw.Mix(pass.Last!.Regimes).Mean, .. system.Shape.CommonShock ? [pass.Last.Shock] : Array.Empty<double>()],
            FastFilterTests.ToleranceOf(system.Shape)
        );
        Compare(name, "last_regime_probabilities", pass.Last.Regimes.Select(regime => regime.Probability));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_plain_filter_and_the_smoothers_match(string name)
    {
        var (system, window) = Pose(name);
        if (system.Shape.TwoRegimes)
        {
            var (logLikelihood, months) = PlainKimFilter.Run(system, window);
            Check(name, logLikelihood, RegimeLaw.Mix(months[^1].Regimes).Mean);
            return;
        }

        var path = PlainFilter.Run(system, window);
        Check(name, path.LogLikelihood, [.. path.Filtered[^1].Mean]);
        Compare(name, "first_smoothed_state", PlainFilter.Smooth(system, path)[0]);
        if (system.Shape is { Kind: FilterKind.Kalman, States: 3 })
        {
            var filtered = LaneScheduler.Run(new FilterPass(system, window) { Path = new FilteredMonth[window.Yields.Months] }).Path!;
            Compare(name, "first_smoothed_state", KimSmoother.Smooth(system, window, filtered)[0][0].Mean);
        }
    }

    private static void Check(string name, double logLikelihood, double[] lastState, double tolerance = 1e-6)
    {
        Assert.Equal((double)Reference["cases"]![name]!["log_likelihood"]!, logLikelihood, tolerance);
        Compare(name, "last_filtered_state", lastState);
    }

    private static void Compare(string name, string field, IEnumerable<double> actual)
    {
        if (Reference["cases"]![name]![field] is JsonArray expected)
        {
            Assert.Equal(expected.Select(value => (double)value!), actual, (a, b) => Math.Abs(a - b) < 1e-6);
        }
    }

    private static (StateSpaceSystem, Observations) Pose(string name)
    {
        var rows = CsvRow.Parse(File.ReadAllText(Repository.PathOf("tests", "Reference", "panel.csv")));
        var yields = new YieldPanel(
            Month.Of(2000, 1),
            Samples.Maturities,
            rows.SelectMany(row => Samples.Maturities.Select(maturity => row.Number($"{maturity}M"))).ToArray()
        ).Map(
            (t, i, yield) =>
                name.EndsWith("gaps", StringComparison.Ordinal) && ((t is >= 10 and < 40 && i == 7) || t == 60 || (t == 90 && i < 6))
                    ? double.NaN
                    : yield
        );
        var model = new StateSpaceModel(Samples.Model(Models[name]), Samples.Maturities);
        return (
            model.SystemAt([.. model.ParameterNames.Select(parameter => Value(parameter.Split('.'), model.Shape.TwoRegimes))]),
            Observations.For(
                model.Spec,
                yields,
                [
                    [.. rows.Select(row => row.Number("f1"))],
                    [.. rows.Select(row => row.Number("f2"))],
                ]
            )
        );
    }

    private static double Value(string[] name, bool regimes)
    {
        var (given, state) = (Reference["parameters"]!, Array.IndexOf(States, name[0]));
        var slopeMeans = given["regimes"]!["slope_means"]!;
        int Maturity() => Array.FindIndex(Samples.Maturities, maturity => $"{maturity}" == name[^1]);
        return (double)
            (
                name switch
                {
                    ["slope", "mean"] when regimes => slopeMeans[0],
                    [_, "mean" or "persistence"] => given[name[1]]![state],
                    [_, "variance"] => given["state_variance"]![state],
                    [_, "on", var other] => given["var_transition"]![state]![Array.IndexOf(States, other)],
                    [_, "covariance", var other] => given["var_covariance"]![state]![Array.IndexOf(States, other)],
                    [_, "macro1" or "macro2"] => given["macro_loadings"]![state]![name[1][^1] - '1'],
                    ["noise", ..] => given["measurement_variance"]![Maturity()],
                    ["shock", "loading", _] => given["garch_loadings"]![Maturity()],
                    ["shock", var term] => given["garch"]![term == "arch" ? 1 : 2],
                    [var regime, "stay"] => given["regimes"]!["stay_probabilities"]![regime[^1] - '1'],
                    _ => JsonValue.Create((double)slopeMeans[1]! - (double)slopeMeans[0]!),
                }
            )!;
    }
}
