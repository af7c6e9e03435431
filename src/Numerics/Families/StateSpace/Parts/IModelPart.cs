using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;

namespace Grid.Numerics.Families.StateSpace.Parts;

/// <summary>A group of parameters and the elements of the state-space system that they set.</summary>
internal interface IModelPart
{
    /// <summary>A name means the same in every model, which is how the fit of a nested model becomes a start.</summary>
    IEnumerable<string> Names { get; }

    /// <summary>In the order of the names, which they cover exactly.</summary>
    IEnumerable<Constraint> Constraints { get; }

    /// <summary>How many different starts the part offers.</summary>
    int Starts => 1;

    IEnumerable<double> Start(TwoStepEstimates estimates, int variant);

    /// <summary>The values at which the part has no effect; NaN for a parameter that has no such value.</summary>
    IEnumerable<double> Neutral => Names.Select(_ => double.NaN);

    /// <summary>Changes to an optimum, by parameter name, that may lead to another top of the likelihood.</summary>
    /// <param name="rank">0 for the highest optimum so far, and 1 for the next.</param>
    IEnumerable<Dictionary<string, double>> Hops(TwoStepEstimates estimates, int rank) => [];

    void Write(ReadOnlySpan<double> values, StateSpaceSystem system);

    /// <summary>
    /// The chain rule through <see cref="Write"/>, from the last part to the first.
    /// A part that edits what earlier ones wrote edits their gradient too.
    /// </summary>
    void PullBack(ReadOnlySpan<double> values, StateSpaceSystem system, StateSpaceSystem systemGradient, Span<double> gradient);
}
