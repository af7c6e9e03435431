using BenchmarkDotNet.Attributes;
using Grid.Numerics.Filters.Plain;
using Grid.Tests.Support;

namespace Grid.Benchmarks;

/// <summary>480 months of 17 maturities. The fast filter does as many systems at once as it has lanes; the plain one does one, with no gradient.</summary>
[InProcess]
[MemoryDiagnoser]
public class FilterBenchmarks
{
    private FullPass _pass = null!;

    public static IEnumerable<string> Names => FullPass.Models.Keys;

    [ParamsSource(nameof(Names))]
    public string Model { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => _pass = new(FullPass.Models[Model], 480, Samples.Economy.Yields.Maturities);

    [Benchmark]
    public void LikelihoodsAndGradients() => _pass.Run();

    [Benchmark]
    public double PlainLikelihood() =>
        _pass.First is { System: var system, Observations: var window } && system.Shape.TwoRegimes
            ? PlainKimFilter.Run(system, window).LogLikelihood
            : PlainFilter.Run(_pass.First.System, _pass.First.Observations).LogLikelihood;
}
