using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;

namespace Grid.Numerics.Families.StateSpace.Parts;

/// <summary>B: the effect of each macro regressor on each state (Djodikromo 2016, equations 5 and 16).</summary>
internal sealed class MacroLoadings(IReadOnlyList<(string Name, double Scale)> states, string[] regressors) : IModelPart
{
    public IEnumerable<string> Names => states.SelectMany(state => regressors.Select(regressor => $"{state.Name}.{regressor}"));

    public IEnumerable<Constraint> Constraints =>
        states.SelectMany(state => Enumerable.Repeat(new Unbounded(state.Scale / 5), regressors.Length));

    public IEnumerable<double> Neutral => new double[states.Count * regressors.Length];

    public IEnumerable<double> Start(TwoStepEstimates estimates, int variant) => Neutral;

    public void Write(ReadOnlySpan<double> values, StateSpaceSystem system) => values.CopyTo(system.MacroLoadings);

    public void PullBack(ReadOnlySpan<double> values, StateSpaceSystem system, StateSpaceSystem systemGradient, Span<double> gradient) =>
        systemGradient.MacroLoadings[..gradient.Length].CopyTo(gradient);
}
