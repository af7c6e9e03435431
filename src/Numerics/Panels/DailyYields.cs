namespace Grid.Numerics.Panels;

/// <summary>The curves of all quoted days of a monthly sample, and of the unfinished month after it.</summary>
/// <param name="Months">By day, the month that it belongs to.</param>
/// <param name="Curves">A row for each day. The panel's months only count the rows, so it suits what takes each curve by itself.</param>
internal sealed record DailyYields(DateOnly[] Dates, Month[] Months, YieldPanel Curves)
{
    public ReadOnlySpan<double> Curve(int day) => Curves.Row(Curves.First + day);
}
