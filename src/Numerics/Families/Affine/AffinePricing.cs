using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Grid.Numerics.Algebra;

namespace Grid.Numerics.Regression;

/// <summary>
/// Bond prices when the short rate is δ₀ + δ₁′s and the state follows s(t+1) = μ* + Ψ*·s(t) + u, u ~ N(0, Q), under the risk-neutral law
/// (Ang and Piazzesi 2003; de Pooter, Ravazzolo and van Dijk 2010, equations 17 and 18). With rates in percent a year,
/// <code>
/// n·y(n) = A(n) + B(n)′s,   A(n+1) = A(n) + B(n)′μ* − B(n)′QB(n)/2400 + δ₀,   B(n+1) = Ψ*′B(n) + δ₁
/// </code>
/// </summary>
/// <param name="ShortRate">δ₀, and then δ₁.</param>
public sealed record AffinePricing(double[] ShortRate, double[] Intercept, double[] Transition, double[] Noise)
{
    /// <summary>For each of some ascending maturities, A/n and then B/n. Between whole months A and B are interpolated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Coefficients(double[] maturities)
    {
        // Row j of the table is what Bⱼ adds to A and B, and then to QB, so that one month is one pass of vector sums.
        var (size, width) = (Intercept.Length, (2 * Intercept.Length / Vector<double>.Count + 1) * Vector<double>.Count);
        var (table, before, now) = (new double[(size + 1) * width], new double[width], new double[width]);
        for (var j = 0; j < size; j++)
        {
            table[j * width] = Intercept[j];
            Transition.AsSpan(j * size, size).CopyTo(table.AsSpan(j * width + 1));
            Noise.AsSpan(j * size, size).CopyTo(table.AsSpan(j * width + 1 + size));
        }

        ShortRate.CopyTo(table, size * width);
        var (result, months) = (new double[maturities.Length][], 0);
        for (var i = 0; i < result.Length; i++)
        {
            var maturity = Math.Max(1, maturities[i]);
            for (; months < maturity; months++)
            {
                (before, now) = (now, before);
                Advance(table, before.AsSpan(1, size), now);
                now[0] += before[0] - Dense.Dot(before.AsSpan(1, size), now.AsSpan(1 + size, size)) / 2400;
            }

            result[i] = new double[1 + size];
            Dense.AddScaled(result[i], (1 - (months - maturity)) / maturity, now.AsSpan(0, 1 + size));
            Dense.AddScaled(result[i], (months - maturity) / maturity, before.AsSpan(0, 1 + size));
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Advance(double[] table, ReadOnlySpan<double> loadings, double[] next)
    {
        var rows = MemoryMarshal.Cast<double, Vector<double>>(table.AsSpan());
        var sums = MemoryMarshal.Cast<double, Vector<double>>(next.AsSpan());
        for (var k = 0; k < sums.Length; k++)
        {
            var sum = rows[loadings.Length * sums.Length + k];
            for (var j = 0; j < loadings.Length; j++)
            {
                sum += rows[j * sums.Length + k] * loadings[j];
            }

            sums[k] = sum;
        }
    }
}
