using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;

namespace Grid.Tests.Reading;

/// <summary>
/// Made-up yields around zero and above, with late starts, holes, runs of zeros and spikes. The file is wide or long, and monthly,
/// daily, or one and then the other.
/// </summary>
internal sealed class UntidyFile
{
    public static readonly Month First = Month.Of(2001, 1);

    private static readonly double[] Maturities = [1, 3, 12, 24, 60, 120];

    private readonly List<(Month Month, int Day, string[] Cells)> _rows = [];
    private readonly bool _isLong;

    public UntidyFile(Random random)
    {
        Months = random.Next(8, 30);
        _isLong = random.Next(3) == 0;
        var startsDaily = random.Next(2) == 0;
        var change = random.Next(2) == 0 ? random.Next(Months) : Months;
        var starts = Array.ConvertAll(Maturities, _ => random.Next(4) == 0 ? random.Next(Months) : 0);
        var unpublished = random.Next(2) == 0 ? "0" : "";
        var zerosLeft = new int[Maturities.Length];
        var level = 3 * random.NextDouble() - 0.5;
        var slope = 2 * random.NextDouble();
        for (var t = 0; t < Months; t++)
        {
            int[] days = startsDaily == (t < change) ? [2, 9, 16, 27] : random.Next(4) == 0 ? [2, 27] : [27];
            foreach (var day in days)
            {
                level = Math.Clamp(level + 0.3 * random.NextNormal(), -1, 4);
                _rows.Add((First + t, day, [.. Maturities.Select((_, column) => t < starts[column] ? unpublished : Quote(column))]));
            }
        }

        string Quote(int column)
        {
            zerosLeft[column] = random.Next(25) == 0 ? random.Next(1, 12) : Math.Max(0, zerosLeft[column] - 1);
            var spike = random.Next(40) == 0 ? 5 * random.NextNormal() : 0;
            var yield = level + slope * (1 - Math.Exp(-Maturities[column] / 40)) + spike;
            return random.Next(8) == 0 ? "" : $"{(zerosLeft[column] > 0 ? 0 : yield):0.##}";
        }
    }

    public int Months { get; }

    public Month Last => First + (Months - 1);

    /// <summary>The file as it stood at the end of a month.</summary>
    public string Text(Month end)
    {
        var rows = _rows.Where(row => row.Month <= end).Select(row => (Date: $"{row.Month}-{row.Day:D2}", row.Cells));
        var lines = _isLong
            ? from row in rows
              from cell in row.Cells.Index()
              where cell.Item.Length > 0
              select $"{row.Date},{Maturities[cell.Index]}M,{cell.Item}"
            : rows.Select(row => $"{row.Date},{string.Join(',', row.Cells)}");
        var header = _isLong ? "date,maturity,yield" : $"date,{string.Join(',', Maturities.Select(months => $"{months}M"))}";
        return string.Join('\n', lines.Prepend(header));
    }
}
