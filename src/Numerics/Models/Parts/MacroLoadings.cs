using Grid.Numerics.Filters;

namespace Grid.Numerics.Models.Parts;

/// <summary>B: the effect of each macro factor on next month's value of each state (Djodikromo 2016, equations 5 and 16).</summary>
internal sealed class MacroLoadings(IReadOnlyList<(string Name, double Scale)> states, int factors) : IModelPart
{
    public IEnumerable<string> Names => states.SelectMany(state => Enumerable.Range(1, factors).Select(factor => $"{state.Name}.macro{factor}"));

    public IEnumerable<Constraint> Constraints => states.SelectMany(state => Enumerable.Repeat(new Unbounded(state.Scale / 5), factors));

    public IEnumerable<double> Neutral => new double[states.Count * factors];

    public IEnumerable<double> Start(TwoStepEstimates estimates, int variant) => Neutral;

    public void Write(ReadOnlySpan<double> values, StateSpaceSystem system) => values.CopyTo(system.MacroLoadings);

    public void PullBack(ReadOnlySpan<double> values, StateSpaceSystem systemGradient, Span<double> gradient) =>
        systemGradient.MacroLoadings.CopyTo(gradient);
}
