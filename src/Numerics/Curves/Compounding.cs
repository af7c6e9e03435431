namespace Grid.Numerics.Curves;

/// <summary>Of zero-coupon yields. Its number is how often a year interest is added.</summary>
public enum Compounding
{
    Continuous = 0,
    Annual = 1,
    Semiannual = 2,
}

/// <summary>Converts yields in percent, by (1 + y/m)^m = e^r.</summary>
internal static class CompoundingRules
{
    public static double ToContinuous(this Compounding compounding, double yield) =>
        100 * (int)compounding is > 0 and var times ? times * Math.Log(Math.Max(1e-9, 1 + yield / times)) : yield;

    public static double FromContinuous(this Compounding compounding, double rate) =>
        100 * (int)compounding is > 0 and var times ? times * (Math.Exp(rate / times) - 1) : rate;
}
