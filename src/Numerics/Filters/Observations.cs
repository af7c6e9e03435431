using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Filters;

/// <summary>What a model sees: a window of yields and the macro factors of the same months.</summary>
public sealed class Observations(YieldPanel yields, IReadOnlyList<double[]> macroFactors, int burnIn = 0)
{
    public YieldPanel Yields { get; } = yields;

    /// <summary>One series per factor.</summary>
    public IReadOnlyList<double[]> MacroFactors { get; } = macroFactors;

    /// <summary>
    /// The series f of the transition equation: the value of a month moves the state of the next. By default the macro factors.
    /// </summary>
    public IReadOnlyList<double[]> Regressors { get; init; } = macroFactors;

    /// <summary>How many of the first months update the state without counting in the likelihood.</summary>
    public int BurnIn { get; } = burnIn;

    /// <summary>The macro series that a model names, as published, in the window's months. NaN where it is not known.</summary>
    internal double[] RawSeries { get; init; } = [];

    /// <summary>A window as a model takes it.</summary>
    public static Observations For(ModelSpec spec, YieldPanel yields, IReadOnlyList<double[]> macroFactors) =>
        new(yields, macroFactors, spec.BurnIn)
        {
            // The last month's regressors move no state of the window, so the factors of the month after it are not needed.
            Regressors =
            [
                .. MacroProcess
                    .Regressors(spec, macroFactors)
                    .Select(regressor => regressor.Lag == 1 ? regressor.Series : [.. regressor.Series[1..], 0]),
            ],
        };

    /// <summary>Zeros before the window.</summary>
    internal double[] RegressorsOf(int month) => [.. Regressors.Select(series => month < 0 ? 0 : series[month])];
}
