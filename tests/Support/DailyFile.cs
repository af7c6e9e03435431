using System.Globalization;
using Grid.Numerics.Simulation;

namespace Grid.Tests.Support;

/// <summary>Made-up random walks on every weekday from 2000 on.</summary>
internal sealed class DailyFile
{
    /// <summary>The standard deviation of a day's change.</summary>
    public const double Step = 0.04;

    public DailyFile(int seed, DateOnly last, params string[] labels)
    {
        var random = Draws.Stream(seed);
        var yields = Array.ConvertAll(labels, _ => 20.0);
        Labels = labels;
        for (var date = new DateOnly(2000, 1, 1); date <= last; date = date.AddDays(1))
        {
            if (date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
            {
                var common = random.NextNormal();
                yields = Array.ConvertAll(yields, yield => Math.Round(yield + Step * (0.96 * common + 0.28 * random.NextNormal()), 4));
                Rows[date] = yields;
            }
        }
    }

    public string[] Labels { get; }

    public SortedDictionary<DateOnly, double[]> Rows { get; } = [];

    public static string Line(object date, IEnumerable<double> yields) =>
        $"{date:O},{string.Join(',', yields.Select(yield => yield.ToString(CultureInfo.InvariantCulture)))}\n";

    /// <param name="isKept">Null keeps every day.</param>
    public string Csv(Func<DateOnly, bool>? isKept = null) =>
        $"date,{string.Join(',', Labels)}\n"
        + string.Concat(Rows.Where(row => isKept?.Invoke(row.Key) ?? true).Select(row => Line(row.Key, row.Value)));

    /// <summary>Each dated on the first of its month.</summary>
    public string MonthlyAverages() =>
        $"date,{string.Join(',', Labels)}\n"
        + string.Concat(
            Rows.GroupBy(row => row.Key.AddDays(1 - row.Key.Day))
                .Select(month => Line(month.Key, Labels.Select((_, i) => Math.Round(month.Average(row => row.Value[i]), 4))))
        );
}
