namespace Grid.Numerics.Optimisation;

/// <summary>A function to maximise, with coordinates scaled so that a move of 1 is a large one.</summary>
public interface IObjective
{
    /// <summary>Several evaluations may be awaited at once.</summary>
    Task<Evaluated> EvaluateAsync(double[] point);
}

/// <summary>A point with its value and gradient. The value is −∞ where the function is undefined.</summary>
public record Evaluated(double[] Point, double Value, double[] Gradient);
