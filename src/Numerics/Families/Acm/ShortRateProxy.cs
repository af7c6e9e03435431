using Grid.Numerics.Algebra;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Families.Acm;

/// <summary>
/// A fitted curve says little of the one-month yield in years when no short bonds went into it. Up to some month
/// that yield becomes a + b·proxy, with a and b by least squares on the window's later months.
/// </summary>
internal sealed record ShortRateProxy(string Series, Month Until)
{
    private const int FewestMonths = 24;

    /// <summary>Null, with the reason, if the window cannot give a and b.</summary>
    /// <param name="yields">With the one-month yield first.</param>
    /// <param name="proxy">In the same months.</param>
    public YieldPanel? Mend(YieldPanel yields, double[] proxy, out string? fault)
    {
        fault = null;
        var quoted = Enumerable.Range(0, yields.Months).Where(t => !double.IsNaN(yields[t, 0])).ToArray();
        var early = Array.FindAll(quoted, t => yields.First + t <= Until);
        if (early.Length == 0)
        {
            return yields;
        }

        bool IsKnown(int t) => t < proxy.Length && double.IsFinite(proxy[t]);
        var later = Array.FindAll(quoted[early.Length..], IsKnown);
        if (later.Length < FewestMonths)
        {
            fault = $"the window has {later.Length} months of {Series} after {Until}, and the short rate's regression needs {FewestMonths}";
            return null;
        }

        if (!early.All(IsKnown))
        {
            fault = $"{Series} has no value in {yields.First + early.First(t => !IsKnown(t))}, when it must stand in for the short rate";
            return null;
        }

        var design = new LeastSquares([Array.ConvertAll(later, _ => 1.0), Array.ConvertAll(later, t => proxy[t])]);
        var (line, values) = (design.Solve(Array.ConvertAll(later, t => yields[t, 0])).Coefficients, yields.Values.ToArray());
        foreach (var t in early)
        {
            values[t * yields.Maturities.Length] = line[0] + line[1] * proxy[t];
        }

        return yields with { Values = values };
    }
}
