using System.Runtime.CompilerServices;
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
        var size = Intercept.Length;
        var (before, now, months) = (new double[1 + size], (double[])ShortRate.Clone(), 1);
        var (result, spread) = (new double[maturities.Length][], new double[size]);
        for (var i = 0; i < result.Length; i++)
        {
            var maturity = Math.Max(1, maturities[i]);
            for (; months < maturity; months++)
            {
                (before, now) = (now, before);
                ShortRate.CopyTo(now, 0);
                Intercept.CopyTo(spread, 0);
                for (var j = 0; j < size; j++)
                {
                    Dense.AddScaled(now.AsSpan(1), before[1 + j], Transition.AsSpan(j * size, size));
                    if (Noise[j * size + j] > 0)
                    {
                        Dense.AddScaled(spread, before[1 + j] / -2400, Noise.AsSpan(j * size, size));
                    }
                }

                now[0] += before[0] + Dense.Dot(before.AsSpan(1), spread);
            }

            result[i] = new double[1 + size];
            Dense.AddScaled(result[i], (1 - (months - maturity)) / maturity, now);
            Dense.AddScaled(result[i], (months - maturity) / maturity, before);
        }

        return result;
    }
}
