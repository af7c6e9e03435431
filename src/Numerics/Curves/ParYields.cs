namespace Grid.Numerics.Curves;

/// <summary>Turns one month's par yields into zero-coupon yields.</summary>
internal static class ParYields
{
    /// <summary>Continuously compounded, in percent. NaN where no positive discount factor prices the bond at par.</summary>
    /// <param name="maturities">In months, ascending.</param>
    /// <param name="coupons">How many a bond pays in a year.</param>
    public static double[] ToZeroCoupon(double[] maturities, double[] parYields, int coupons)
    {
        var par = new CurveThroughQuotes(maturities, parYields);
        return Array.ConvertAll(maturities, maturity =>
            maturity == 0 ? parYields[0] : -1200 * Math.Log(Discount(par, maturity, 12.0 / coupons)) / maturity
        );
    }

    /// <summary>
    /// A bond with par yield c and coupons at t₁ … tₙ, each for the δᵢ years since the one before, is worth 1 = c·Σ δᵢP(tᵢ) + P(tₙ).
    /// So P(tₙ) follows from the earlier dates' factors, and those from the par curve at each. Only the first period can be short.
    /// </summary>
    private static double Discount(CurveThroughQuotes par, double maturity, double period)
    {
        var (annuity, discount) = (0.0, 1.0);
        for (var remaining = (int)Math.Ceiling(maturity / period - 1e-9) - 1; remaining >= 0; remaining--)
        {
            var date = maturity - remaining * period;
            var (coupon, accrual) = (par.At(date) / 100, Math.Min(date, period) / 12);
            discount = (1 - coupon * annuity) / (1 + coupon * accrual);
            annuity += accrual * discount;
        }

        return discount > 0 ? discount : double.NaN;
    }
}
