namespace Grid.Numerics.Panels;

/// <summary>Monthly yields in percent at ascending maturities in months. NaN marks a missing yield.</summary>
/// <param name="Values">One row per month, row after row.</param>
public sealed record YieldPanel(Month First, double[] Maturities, ReadOnlyMemory<double> Values)
{
    public int Months => Values.Length / Maturities.Length;

    public Month Last => First + (Months - 1);

    public Period Period => new(First, Last);

    public double this[int row, int maturity] => Values.Span[row * Maturities.Length + maturity];

    /// <summary>NaN outside the panel.</summary>
    public double At(Month month, int maturity) => (uint)(month - First) < (uint)Months ? this[month - First, maturity] : double.NaN;

    public bool HasAny(int maturity)
    {
        var row = Months - 1;
        while (row >= 0 && double.IsNaN(this[row, maturity]))
        {
            row--;
        }

        return row >= 0;
    }

    /// <summary>By maturity, the month of its first yield, or the one after the panel if it has none.</summary>
    internal Month[] FirstQuotes() =>
        [.. Maturities.Select((_, i) => First + Enumerable.Range(0, Months).TakeWhile(row => double.IsNaN(this[row, i])).Count())];

    public ReadOnlySpan<double> Row(Month month) => Values.Span.Slice((month - First) * Maturities.Length, Maturities.Length);

    public double[] Column(int maturity)
    {
        var column = new double[Months];
        var values = Values.Span;
        for (var row = 0; row < column.Length; row++)
        {
            column[row] = values[row * Maturities.Length + maturity];
        }

        return column;
    }

    /// <summary>The panel with only those of its maturities that are listed; itself if none is listed.</summary>
    public YieldPanel Keep(MaturityList? maturities) =>
        maturities is null
            ? this
            : KeepColumns([.. Enumerable.Range(0, Maturities.Length).Where(i => maturities.Months.Contains(Maturities[i]))]);

    /// <summary>A view of some months, through which no other month can be reached.</summary>
    public YieldPanel Slice(Period period) =>
        new(period.From, Maturities, Values.Slice((period.From - First) * Maturities.Length, period.Length * Maturities.Length));

    /// <summary>A copy with only the maturities at the given positions.</summary>
    public YieldPanel KeepColumns(IReadOnlyList<int> columns) =>
        new(
            First,
            [.. columns.Select(column => Maturities[column])],
            Enumerable.Range(0, Months).SelectMany(row => columns.Select(column => this[row, column])).ToArray()
        );
}
