using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;

namespace Grid.Numerics.Families.Shared;

/// <summary>The lower triangle, row after row, of Q = LL′ + floor·I. The free coordinates are L.</summary>
internal sealed class CovarianceMatrix(int dimension, double unit) : Constraint
{
    public const double Floor = 1e-10;

    private readonly double _floor = Floor * unit * unit;

    /// <summary>The square of a large move.</summary>
    private readonly double _scale = 0.25 * unit * unit;

    public override int Size => dimension * (dimension + 1) / 2;

    public override void ToValues(ReadOnlySpan<double> free, Span<double> values)
    {
        for (var i = 0; i < dimension; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                values[At(i, j)] =
                    _scale * Dense.Dot(free.Slice(At(i, 0), j + 1), free.Slice(At(j, 0), j + 1)) + (i == j ? _floor : 0);
            }
        }
    }

    public override void ToFree(ReadOnlySpan<double> values, Span<double> free)
    {
        for (var i = 0; i < dimension; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var rest =
                    (values[At(i, j)] - (i == j ? _floor : 0)) / _scale
                    - Dense.Dot(free.Slice(At(i, 0), j), free.Slice(At(j, 0), j));
                free[At(i, j)] =
                    i == j ? Math.Sqrt(Math.Max(0, rest))
                    : free[At(j, j)] > 1e-7 ? rest / free[At(j, j)]
                    : 0;
            }
        }
    }

    public override void PullBack(ReadOnlySpan<double> free, Span<double> gradient)
    {
        var byValues = gradient.ToArray();
        gradient.Clear();
        for (var i = 0; i < dimension; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                Dense.AddScaled(gradient.Slice(At(i, 0), j + 1), _scale * byValues[At(i, j)], free.Slice(At(j, 0), j + 1));
                Dense.AddScaled(gradient.Slice(At(j, 0), j + 1), _scale * byValues[At(i, j)], free.Slice(At(i, 0), j + 1));
            }
        }
    }

    public override void Release(Span<double> free)
    {
        for (var i = 0; i < dimension; i++)
        {
            free[At(i, i)] = Math.Max(free[At(i, i)], 0.01);
        }
    }

    private static int At(int row, int column) => row * (row + 1) / 2 + column;
}

/// <summary>Decays whose place in their range's unit box is sin²θ, which makes a bound an ordinary optimum.</summary>
internal sealed class DecaysInRange(DecayRange range, int count) : Constraint
{
    /// <summary>θ per free coordinate. A range may span a factor of hundreds, so a large move is a small part of it.</summary>
    private const double Scale = 0.1;

    private const double Released = 0.2;

    public override int Size => count;

    public override void ToValues(ReadOnlySpan<double> free, Span<double> values) => range.FromBox(Box(free)).CopyTo(values);

    public override void ToFree(ReadOnlySpan<double> values, Span<double> free) =>
        Array.ConvertAll(range.ToBox(values), place => Math.Asin(Math.Sqrt(place)) / Scale).CopyTo(free);

    public override void PullBack(ReadOnlySpan<double> free, Span<double> gradient)
    {
        range.PullBack(Box(free), gradient);
        for (var j = 0; j < count; j++)
        {
            gradient[j] *= Scale * Math.Sin(2 * Scale * free[j]);
        }
    }

    public override void Release(Span<double> free)
    {
        foreach (ref var coordinate in free)
        {
            coordinate = Math.Clamp(coordinate, Released, Math.PI / 2 / Scale - Released);
        }
    }

    public override bool IsOnBound(ReadOnlySpan<double> values, int index) => range.ToBox(values)[index] is < 1e-6 or > 1 - 1e-6;

    private static double[] Box(ReadOnlySpan<double> free) =>
        Array.ConvertAll(free.ToArray(), coordinate => Math.Pow(Math.Sin(Scale * coordinate), 2));
}

/// <summary>γ₁ = p·sin²θ₂ and γ₂ = p·cos²θ₂ with p = limit·sin²θ₁: both at least zero, and their sum below one.</summary>
internal sealed class GarchCoefficients : Constraint
{
    private const double Limit = 0.9999;
    private const double Released = 0.02;

    public override int Size => 2;

    public override void ToValues(ReadOnlySpan<double> free, Span<double> values)
    {
        var persistence = Limit * SineSquared(free[0]);
        values[0] = persistence * SineSquared(free[1]);
        values[1] = persistence - values[0];
    }

    public override void ToFree(ReadOnlySpan<double> values, Span<double> free)
    {
        free[0] = Math.Asin(Math.Sqrt(Math.Min(1, (values[0] + values[1]) / Limit)));
        free[1] = Math.Atan2(Math.Sqrt(values[0]), Math.Sqrt(values[1]));
    }

    public override void PullBack(ReadOnlySpan<double> free, Span<double> gradient)
    {
        var difference = gradient[0] - gradient[1];
        gradient[0] = (gradient[1] + difference * SineSquared(free[1])) * Limit * Math.Sin(2 * free[0]);
        gradient[1] = difference * Limit * SineSquared(free[0]) * Math.Sin(2 * free[1]);
    }

    public override void Release(Span<double> free)
    {
        free[0] = Math.Clamp(free[0], Released, Math.PI / 2 - Released);
        free[1] = Math.Clamp(free[1], Released, Math.PI / 2 - Released);
    }

    public override bool IsOnBound(ReadOnlySpan<double> values, int index) => values[index] < 1e-6 || values[0] + values[1] > Limit - 1e-6;

    private static double SineSquared(double angle) => Math.Sin(angle) * Math.Sin(angle);
}
