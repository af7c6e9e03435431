using Grid.Numerics.Algebra;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Grid.Numerics.Joint;

/// <summary>
/// Standard normal scores for a grid of horizons and maturities, made from independent normal inputs. With U and V random walks whose
/// steps have the monthly and the lasting correlations,
/// <code>
/// x(h) = (√k·U(h) + √(1 − k)·V(h))/√h,   k = 1/√h from one month on
/// </code>
/// Bends of the curve revert, so further ahead its level and slope count for more. Where some cells are held, every other is what
/// remains of its score after a regression on theirs, scaled back to variance one.
/// </summary>
internal sealed class Copula
{
    /// <summary>Lets held cells be all but perfectly correlated.</summary>
    private const double Ridge = 1e-6;

    private readonly double[] _horizons;
    private readonly Comovement _across;
    private readonly int[] _held;
    private readonly Cholesky<double>? _amongHeld;

    /// <summary>By cell, its coefficients on the held ones.</summary>
    private readonly double[][] _slopes;

    /// <param name="horizons">Ascending and positive, in months.</param>
    /// <param name="held">Cells count by horizon, and then by maturity.</param>
    public Copula(double[] horizons, Comovement across, int[] held)
    {
        _horizons = horizons;
        _across = across;
        _held = held;
        _slopes = [.. Enumerable.Repeat<double[]>([], horizons.Length * Maturities)];
        Remaining = Array.ConvertAll(_slopes, _ => 1.0);
        if (held.Length == 0)
        {
            return;
        }

        var among = Matrix<double>.Build.Dense(held.Length, held.Length, (g, k) => Correlation(held[g], held[k]) + (g == k ? Ridge : 0));
        _amongHeld = among.Cholesky();
        for (var cell = 0; cell < _slopes.Length; cell++)
        {
            var withHeld = Array.ConvertAll(held, other => Correlation(cell, other));
            var slopes = _slopes[cell] = _amongHeld.Solve(Vector<double>.Build.Dense(withHeld)).ToArray();
            var variance = 1 - Dense.Dot(slopes, withHeld) - Ridge * Dense.Dot(slopes, slopes);
            Remaining[cell] = held.Contains(cell) || variance < 1e-10 ? 0 : Math.Sqrt(variance);
        }
    }

    /// <summary>How many independent normals make one draw.</summary>
    public int Inputs => _horizons.Length * Factors;

    /// <summary>By cell, the share of its standard deviation that the held cells leave.</summary>
    public double[] Remaining { get; }

    private int Maturities => _across.Monthly.Length;

    private int MonthlyFactors => _across.Monthly[0].Length;

    private int Factors => MonthlyFactors + _across.Lasting[0].Length;

    /// <summary>Before any cell is held.</summary>
    public double Correlation(int cell, int other)
    {
        var (step, i) = Math.DivRem(cell, Maturities);
        var (otherStep, j) = Math.DivRem(other, Maturities);
        var (own, others) = (Shares(step), Shares(otherStep));
        var monthly = own.Monthly * others.Monthly * Dense.Dot(_across.Monthly[i], _across.Monthly[j]);
        var lasting = own.Lasting * others.Lasting * Dense.Dot(_across.Lasting[i], _across.Lasting[j]);
        return _horizons[Math.Min(step, otherStep)] * (monthly + lasting);
    }

    /// <summary>A cell's mean score, given those of the held cells.</summary>
    public double Expected(int cell, double[] heldScores) => Dense.Dot(_slopes[cell], heldScores);

    /// <summary>The squared Mahalanobis distance of the held cells' scores from zero.</summary>
    public double Distance(double[] heldScores) =>
        Dense.Dot(heldScores, _amongHeld!.Solve(Vector<double>.Build.Dense(heldScores)).ToArray());

    /// <summary>By cell, the scores of several draws side by side.</summary>
    /// <param name="normals">By input, likewise.</param>
    public double[][] Draw(double[][] normals)
    {
        var width = normals[0].Length;
        double[][] walks = [.. Enumerable.Range(0, Factors).Select(_ => new double[width])];
        var scores = Array.ConvertAll(_slopes, _ => new double[width]);
        for (var step = 0; step < _horizons.Length; step++)
        {
            for (var factor = 0; factor < walks.Length; factor++)
            {
                Dense.AddScaled(walks[factor], Stride(step), normals[step * walks.Length + factor]);
            }

            for (var cell = step * Maturities; cell < (step + 1) * Maturities; cell++)
            {
                foreach (var (factor, loading) in Loadings(cell).Index())
                {
                    Dense.AddScaled(scores[cell], loading, walks[factor]);
                }
            }
        }

        return _held.Length == 0 ? scores : [.. scores.Select((_, cell) => Residual(scores, cell))];
    }

    /// <summary>The loadings on the inputs of a weighted sum of the scores: the transpose of <see cref="Draw"/>.</summary>
    public double[] Direction(double[] weights)
    {
        double[] free = [.. weights.Zip(Remaining, (weight, remaining) => remaining > 0 ? weight / remaining : 0)];
        var onHeld = new double[_held.Length];
        for (var cell = 0; cell < free.Length; cell++)
        {
            Dense.AddScaled(onHeld, -free[cell], _slopes[cell]);
        }

        foreach (var (g, cell) in _held.Index())
        {
            free[cell] = onHeld[g];
        }

        var (direction, later) = (new double[Inputs], new double[Factors]);
        for (var step = _horizons.Length - 1; step >= 0; step--)
        {
            for (var cell = step * Maturities; cell < (step + 1) * Maturities; cell++)
            {
                Dense.AddScaled(later, free[cell], Loadings(cell));
            }

            Dense.AddScaled(direction.AsSpan(step * Factors, Factors), Stride(step), later);
        }

        return direction;
    }

    /// <summary>The coefficients of U(h) and V(h).</summary>
    private (double Monthly, double Lasting) Shares(int step)
    {
        var monthly = Math.Min(1, 1 / Math.Sqrt(_horizons[step]));
        return (Math.Sqrt(monthly / _horizons[step]), Math.Sqrt((1 - monthly) / _horizons[step]));
    }

    private double Stride(int step) => Math.Sqrt(_horizons[step] - (step == 0 ? 0 : _horizons[step - 1]));

    /// <summary>On the factors' walks up to the cell's horizon.</summary>
    private double[] Loadings(int cell)
    {
        var (step, i) = Math.DivRem(cell, Maturities);
        var (loadings, shares) = (new double[Factors], Shares(step));
        Dense.AddScaled(loadings.AsSpan(..MonthlyFactors), shares.Monthly, _across.Monthly[i]);
        Dense.AddScaled(loadings.AsSpan(MonthlyFactors..), shares.Lasting, _across.Lasting[i]);
        return loadings;
    }

    private double[] Residual(double[][] scores, int cell)
    {
        var residual = new double[scores[cell].Length];
        if (Remaining[cell] > 0)
        {
            Dense.AddScaled(residual, 1 / Remaining[cell], scores[cell]);
            foreach (var (g, held) in _held.Index())
            {
                Dense.AddScaled(residual, -_slopes[cell][g] / Remaining[cell], scores[held]);
            }
        }

        return residual;
    }
}
