using Grid.Grains.Contracts;
using Grid.Numerics.Curves;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>Makes other yields from those that were read. Each month is made from its own quotes, so nothing looks ahead.</summary>
internal static class CurveShaping
{
    /// <param name="dateOf">Names a row.</param>
    public static YieldPanel ToZeroCoupon(
        YieldPanel par,
        int coupons,
        Compounding compounding,
        Func<Month, string> dateOf,
        string source,
        ICollection<string> notes
    )
    {
        var values = new List<double>();
        foreach (var month in par.Period.Months())
        {
            var (maturities, quotes) = YieldInterpolation.Quoted(par, month);
            var zeros = quotes.Length == 0 ? [] : ParYields.ToZeroCoupon(maturities, quotes, coupons);
            if (Array.FindIndex(zeros, double.IsNaN) is >= 0 and var bad)
            {
                throw new RefusedException(
                    $"{source}: no zero-coupon curve gives the par yield of {quotes[bad]}% at {Words.Months(maturities[bad])} "
                        + $"in {dateOf(month)}. Correct that curve, or try --suspect-quotes missing."
                );
            }

            values.AddRange(
                par.Maturities.Select(maturity =>
                    Array.BinarySearch(maturities, maturity) is >= 0 and var at ? Compounded(zeros[at], compounding) : double.NaN
                )
            );
        }

        notes.Add($"{source}: {UsualGuesses.OfPar(coupons, compounding)}");
        return par with { Values = values.ToArray() };
    }

    /// <param name="wanted">Ascending maturities in months.</param>
    /// <param name="starts">For each of them, the month before which it stays missing.</param>
    public static YieldPanel Interpolate(YieldPanel yields, double[] wanted, Month[] starts, string source, ICollection<string> notes)
    {
        var made = YieldInterpolation.At(yields, wanted);
        double Kept(Month month, int column) => month < starts[column] ? double.NaN : Math.Round(made.At(month, column), 10);
        var values = made.Period.Months().SelectMany(_ => Enumerable.Range(0, wanted.Length), Kept).ToArray();
        made = made with { Values = values };
        var (between, beyond) = (0, 0);
        foreach (var month in yields.Period.Months())
        {
            var quoted = YieldInterpolation.Quoted(yields, month).Maturities;
            var added = YieldInterpolation.Quoted(made, month).Maturities.Except(quoted).ToArray();
            var inside = added.Count(maturity => maturity > quoted[0] && maturity < quoted[^1]);
            (between, beyond) = (between + inside, beyond + added.Length - inside);
        }

        notes.Add(
            $"{source}: of {made.Values.Length:N0} yields, {between:N0} are interpolated, {beyond:N0} are extrapolated "
                + $"and {made.Values.Span.Count(double.NaN):N0} are too far from any quote and stay missing"
        );
        return made;
    }

    private static double Compounded(double rate, Compounding compounding) => Math.Round(compounding.FromContinuous(rate), 10);
}
