namespace Grid.Numerics.Families.Shared;

/// <summary>Maps the optimiser's free coordinates to the admissible values of one or more parameters.</summary>
internal abstract class Constraint
{
    public virtual int Size => 1;

    public abstract void ToValues(ReadOnlySpan<double> free, Span<double> values);

    public abstract void ToFree(ReadOnlySpan<double> values, Span<double> free);

    /// <summary>Turns a gradient by the values into one by the free coordinates, in place.</summary>
    public abstract void PullBack(ReadOnlySpan<double> free, Span<double> gradient);

    /// <summary>Moves a start off a bound, where the gradient by the free coordinates is zero whatever the data say.</summary>
    public virtual void Release(Span<double> free) { }

    /// <summary>Whether a value lies on a bound, where a standard error means nothing.</summary>
    public virtual bool IsOnBound(ReadOnlySpan<double> values, int index) => false;
}

/// <summary>Any real number, in units of a large move.</summary>
internal sealed class Unbounded(double scale) : Constraint
{
    public override void ToValues(ReadOnlySpan<double> free, Span<double> values) => values[0] = scale * free[0];

    public override void ToFree(ReadOnlySpan<double> values, Span<double> free) => free[0] = values[0] / scale;

    public override void PullBack(ReadOnlySpan<double> free, Span<double> gradient) => gradient[0] *= scale;
}

/// <summary>An autoregressive coefficient, tanh θ, kept far enough from ±1 for a stationary variance to exist in floating point.</summary>
internal sealed class Stationary : Constraint
{
    private const double Limit = 1 - 1e-7;

    public override void ToValues(ReadOnlySpan<double> free, Span<double> values) => values[0] = Limit * Math.Tanh(free[0]);

    public override void ToFree(ReadOnlySpan<double> values, Span<double> free) =>
        free[0] = Math.Atanh(Math.Clamp(values[0] / Limit, -Limit, Limit));

    public override void PullBack(ReadOnlySpan<double> free, Span<double> gradient) =>
        gradient[0] *= Limit / Math.Pow(Math.Cosh(free[0]), 2);
}

/// <summary>
/// A variance, floor + (scale·θ)². Variances do go to zero in these models. A square makes that an ordinary optimum at θ = 0,
/// where a logarithm would send the optimiser towards −∞ and never let it back.
/// </summary>
internal sealed class Variance(double scale, double floor) : Constraint
{
    private const double Released = 0.01;

    /// <summary>Of a measurement's noise. For yields of an ordinary size its floor is a hundredth of a basis point, squared.</summary>
    public static Variance OfNoise(double unit) => new(0.1 * unit, 1e-8 * unit * unit);

    public override void ToValues(ReadOnlySpan<double> free, Span<double> values) => values[0] = floor + scale * scale * free[0] * free[0];

    public override void ToFree(ReadOnlySpan<double> values, Span<double> free) =>
        free[0] = Math.Sqrt(Math.Max(0, values[0] - floor)) / scale;

    public override void PullBack(ReadOnlySpan<double> free, Span<double> gradient) => gradient[0] *= 2 * scale * scale * free[0];

    public override void Release(Span<double> free) => free[0] = Math.Max(free[0], Released);

    public override bool IsOnBound(ReadOnlySpan<double> values, int index) => values[0] < floor + scale * scale * 1e-6;
}

/// <summary>A probability, sin²θ, kept just inside 0 and 1.</summary>
internal sealed class Probability : Constraint
{
    private const double Margin = 1e-4;

    /// <summary>θ per free coordinate.</summary>
    private const double Scale = 0.2;

    private const double Released = 0.1;

    public override void ToValues(ReadOnlySpan<double> free, Span<double> values) =>
        values[0] = Margin + (1 - 2 * Margin) * Math.Pow(Math.Sin(Scale * free[0]), 2);

    public override void ToFree(ReadOnlySpan<double> values, Span<double> free) =>
        free[0] = Math.Asin(Math.Sqrt(Math.Clamp((values[0] - Margin) / (1 - 2 * Margin), 0, 1))) / Scale;

    public override void PullBack(ReadOnlySpan<double> free, Span<double> gradient) =>
        gradient[0] *= (1 - 2 * Margin) * Scale * Math.Sin(2 * Scale * free[0]);

    public override void Release(Span<double> free) => free[0] = Math.Clamp(free[0], Released, Math.PI / 2 / Scale - Released);

    public override bool IsOnBound(ReadOnlySpan<double> values, int index) => Math.Min(values[0], 1 - values[0]) < 1.01 * Margin;
}
