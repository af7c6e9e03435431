using System.Globalization;

namespace Grid.Numerics.Panels;

/// <summary>Ascending maturities in months, equal to another list with the same ones.</summary>
public sealed record MaturityList(double[] Months)
{
    public bool Equals(MaturityList? other) => other is not null && Months.AsSpan().SequenceEqual(other.Months);

    public override int GetHashCode() => Months.Length;

    public override string ToString() => string.Join(',', Months.Select(months => months.ToString("R", CultureInfo.InvariantCulture)));
}
