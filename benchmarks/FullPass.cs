using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;
using Grid.Numerics.Simulation;
using Grid.Tests.Support;

namespace Grid.Benchmarks;

/// <summary>One pass with every lane in use. It gives the likelihood and the gradient together.</summary>
internal sealed class FullPass
{
    private readonly ILaneFilter _filter;
    private readonly FilterPass[] _passes;

    public FullPass(string keys, int months, double[] maturities)
    {
        var (model, random) = (new StateSpaceModel(Samples.Model(keys), maturities), Draws.Stream(1));
        var system = model.SystemAt(Samples.Parameters(model));
        double[][] macro =
        [
            .. Enumerable
                .Range(0, model.Spec.MacroFactors)
                .Select(_ => Enumerable.Range(0, months).Select(_ => random.NextNormal()).ToArray()),
        ];
        var window = Observations.For(model.Spec, Samples.Simulate(system, months, random, macro), macro);
        _filter = LaneChannel.WidestFilter(model.Shape);
        _passes = [.. Enumerable.Range(0, _filter.Lanes).Select(_ => new FilterPass(system, window))];
    }

    public static Dictionary<string, string> Models { get; } =
        new()
        {
            ["DNS"] = "",
            ["DNS-GARCH"] = "volatility = 'garch'",
            ["DNS-TVL-EKF"] = "decay = 'time-varying'",
            ["DNS-TVL-UKF"] = "decay = 'time-varying', filter = 'unscented'",
            ["SFADNS-EKF"] = "decay = 'time-varying', volatility = 'garch', macro_factors = 2",
            ["SFADNS-UKF"] = "decay = 'time-varying', filter = 'unscented', volatility = 'garch', macro_factors = 2",
            ["NS-MS"] = "decay = 'estimated', mean = 'markov-switching'",
        };

    public FilterPass First => _passes[0];

    public void Run() => _filter.Run(_passes);
}
