using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;

namespace Grid.Numerics.Joint;

/// <summary>The event that an outcome is strictly below a value, or strictly above it.</summary>
internal sealed record Threshold(double Value, bool Above)
{
    /// <summary>One or zero, and NaN for a missing outcome. A spread of two quotes meets a round value only after rounding.</summary>
    public double Indicator(double outcome) => double.IsNaN(outcome) ? outcome : (Above ? 1 : -1) * (outcome - Value) > 1e-10 ? 1 : 0;
}

/// <summary>A weighted sum of rates, or its mean over the months up to a horizon.</summary>
/// <param name="Name">As it was written.</param>
internal sealed record Quantity(string Name, (double Weight, Rate Rate)[] Terms, bool IsMean = false) : ICurveValue
{
    /// <summary>The event whose probability is wanted, if any.</summary>
    public Threshold? Threshold { get; init; }

    /// <summary>The maturities that it names.</summary>
    public IEnumerable<double> Tenors => Terms.SelectMany(term => term.Rate.Tenors).Distinct().Order();

    public bool NeedsZeroCouponYields => Terms.Any(term => term.Rate is not Rate.Yield);

    /// <summary>The horizons whose curves make its value at one.</summary>
    public double[] Steps(double horizon) => IsMean ? [.. Enumerable.Range(1, (int)horizon).Select(month => (double)month)] : [horizon];

    public bool IsLinear(YieldKind kind) =>
        Terms.All(term => term.Rate is Rate.Yield || (term.Rate is Rate.Forward && kind == new YieldKind()));

    public double[] On(CurveSet curves)
    {
        var sums = new double[curves.Count];
        Array.ForEach(Terms, term => Dense.AddScaled(sums, term.Weight, term.Rate.On(curves)));
        return sums;
    }
}

/// <summary>An interest rate in percent that is read off a curve. Times are in months.</summary>
internal abstract record Rate
{
    /// <summary>The maturities that it names.</summary>
    public abstract double[] Tenors { get; }

    public abstract double[] On(CurveSet curves);

    public sealed record Yield(double Tenor) : Rate
    {
        public override double[] Tenors => [Tenor];

        public override double[] On(CurveSet curves) => curves.Yields(Tenor);
    }

    /// <summary>((s + l)·r(s + l) − s·r(s))/l for continuous rates r, in the compounding of the yields.</summary>
    public sealed record Forward(double Start, double Length) : Rate
    {
        public override double[] Tenors => [Start, Start + Length];

        public override double[] On(CurveSet curves)
        {
            var far = curves.Rates(Start + Length);
            var rates = Dense.Along(far, Start / Length, Dense.Along(far, -1, curves.Rates(Start)));
            return Array.ConvertAll(rates, rate => curves.Kind.Compounding.FromContinuous(rate));
        }
    }

    /// <summary>(1 − P(T))/Σ δᵢP(tᵢ), the coupon of a bond that is worth its face value. Only the first period δ can be short.</summary>
    /// <param name="Coupons">In a year.</param>
    public sealed record Par(double Tenor, int Coupons) : Rate
    {
        public override double[] Tenors => [Tenor];

        public override double[] On(CurveSet curves)
        {
            var (period, annuities) = (12.0 / Coupons, new double[curves.Count]);
            for (var date = Tenor; date > 1e-9; date -= period)
            {
                curves.AddDiscounted(annuities, Math.Min(date, period) / 12, date);
            }

            return [.. curves.Rates(Tenor).Zip(annuities, (rate, annuity) => 100 * (1 - Math.Exp(-rate * Tenor / 1200)) / annuity)];
        }
    }
}
