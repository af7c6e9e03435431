using Grid.Numerics.Panels;

namespace Grid.Numerics.Filters;

/// <summary>What a filter sees: a window of yields and the macro factors of the same months.</summary>
public sealed class Observations(YieldPanel yields, IReadOnlyList<double[]> macroFactors, int burnIn = 0)
{
    public YieldPanel Yields { get; } = yields;

    /// <summary>One series per factor. The value of a month moves the state of the next.</summary>
    public IReadOnlyList<double[]> MacroFactors { get; } = macroFactors;

    /// <summary>How many of the first months update the state without counting in the likelihood.</summary>
    public int BurnIn { get; } = burnIn;
}
