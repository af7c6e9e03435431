using Grid.Numerics.Curves;

namespace Grid.Numerics.Joint;

/// <summary>An amount that is due so many months from today.</summary>
internal readonly record struct CashFlow(double Months, double Amount);

/// <summary>The worth of some cash flows after so many months. What has been paid by then is kept without interest.</summary>
/// <param name="Flows">One for each date, ascending.</param>
internal sealed record Portfolio(CashFlow[] Flows, double Elapsed = 0) : ICurveValue
{
    /// <summary>Times that differ by less are the same.</summary>
    private const double Instant = 1e-9;

    public static Portfolio Of(IEnumerable<CashFlow> flows) =>
        new([
            .. from flow in flows
            group flow.Amount by Math.Round(flow.Months, 8) into due
            orderby due.Key
            select new CashFlow(due.Key, due.Sum()),
        ]);

    /// <summary>Whole coupons, counted back from the maturity, and the face value.</summary>
    /// <param name="coupon">In percent a year.</param>
    /// <param name="coupons">How many are paid in a year.</param>
    public static IEnumerable<CashFlow> Bond(double maturity, double coupon, double face, int coupons) =>
        Enumerable
            .Range(0, coupon == 0 ? 0 : (int)Math.Ceiling(maturity * coupons / 12 - Instant))
            .Select(earlier => new CashFlow(maturity - earlier * 12.0 / coupons, face * coupon / 100 / coupons))
            .Append(new(maturity, face));

    public bool IsLinear(YieldKind kind) => false;

    public double[] On(CurveSet curves)
    {
        var worth = new double[curves.Count];
        Array.Fill(worth, Flows.Where(flow => flow.Months <= Elapsed + Instant).Sum(flow => flow.Amount));
        foreach (var (months, amount) in Flows.Where(flow => flow.Months > Elapsed + Instant))
        {
            curves.AddDiscounted(worth, amount, months - Elapsed);
        }

        return worth;
    }

    /// <summary>
    /// Each flow shared between the whole months around it. That keeps the value and the duration to a few millionths, and leaves a
    /// thousand bonds no more flows than there are months.
    /// </summary>
    public Portfolio OnWholeMonths() =>
        Of(
            from flow in Flows
            let share = flow.Months % 1
            from part in new CashFlow[] { new(flow.Months - share, 1 - share), new(flow.Months - share + 1, share) }
            where part.Amount > 0
            select part with { Amount = part.Amount * flow.Amount }
        );

    /// <summary>The same flows, each times its years. Over the portfolio's, its value is the duration (Fisher and Weil 1971).</summary>
    public Portfolio TimeWeighted() => new(Array.ConvertAll(Flows, flow => flow with { Amount = flow.Amount * flow.Months / 12 }));
}
