namespace Grid.Numerics.Curves;

/// <summary>What a panel's yields are. The default is a continuously compounded zero-coupon yield.</summary>
/// <param name="Compounding">For par yields, how often their bonds pay coupons.</param>
public sealed record YieldKind(bool IsPar = false, Compounding Compounding = Compounding.Continuous);
