using System.Globalization;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;

namespace Grid.Tests.Laws;

/// <summary>A month of a study, and the date of its quotes.</summary>
internal sealed record Origin(Month Month, DateOnly Date, bool IsMidMonth);

/// <summary>Made-up yields with the defects of real ones, and the macro series and outside forecasts that a study may name.</summary>
/// <param name="Macro">By month, from a year before the yields.</param>
internal sealed record UntidyData(YieldPanel Yields, double[][] Macro, int Seed)
{
    public const string YieldsFile = "yields.csv";
    public const string MacroFile = "macro.csv";
    public const string ForecastsFile = "mine.csv";

    /// <summary>The macro series that is an interest rate.</summary>
    public const string Rate = "FEDFUNDS";

    private const int MacroLead = 15;

    private static readonly double[] Maturities = [1, 3, 6, 12, 24, 36, 60, 84, 120, 240];
    private static readonly int[] MacroCodes = [1, 2, 5, 5, 4, 2, 5, 6];

    /// <summary>The days of the week that have a row of yields. Empty for a monthly file.</summary>
    public DayOfWeek[] Days { get; init; } = [];

    public static UntidyData Draw(Random random, int months)
    {
        double[] maturities = [.. random.Some(Maturities, random.Chance(0.15) ? random.Next(1, 4) : random.Next(5, 9)).Order()];
        var columns = Curves(random, maturities, months);

        // Some maturities are first quoted among the origins of a short study.
        foreach (var column in random.Some(columns, Math.Min(random.Next(3), columns.Length - 1)))
        {
            column.AsSpan(..random.Next(36, 56)).Fill(double.NaN);
        }

        for (var defects = random.Next(2, 8); defects > 0; defects--)
        {
            Spoil(random, columns);
        }

        // The sample keeps its first and its last month.
        var kept = columns.MaxBy(column => column.Count(double.IsFinite))!;
        kept[0] = double.IsNaN(kept[0]) ? 2.5 : kept[0];
        kept[^1] = double.IsNaN(kept[^1]) ? 2.5 : kept[^1];
        double[] values = [.. Enumerable.Range(0, months).SelectMany(t => columns.Select(column => column[t]))];
        return new(new(Month.Of(2000, random.Next(1, 13)), maturities, values), MacroSeries(random, MacroLead + months), random.Next());
    }

    /// <summary>Of a short study, and daily or weekly in some draws.</summary>
    public static UntidyData DrawShort(Random random)
    {
        DayOfWeek[][] calendars = [[], [], [], [DayOfWeek.Friday], Enum.GetValues<DayOfWeek>()[1..6], Enum.GetValues<DayOfWeek>()[1..6]];
        return Draw(random, random.Next(58, 68)) with { Days = random.Pick(calendars) };
    }

    /// <param name="origin">Where every file is cut. Macro series then have no value for a month that has not ended.</param>
    public void WriteTo(Workspace workspace, Origin? origin = null)
    {
        var known = Yields.Slice(new(Yields.First, origin?.Month < Yields.Last ? origin.Month : Yields.Last));
        workspace.Write(YieldsFile, Days.Length == 0 ? Samples.Csv(known) : DailyCsv(origin?.Date ?? DateOnly.MaxValue));
        var first = Yields.First - MacroLead;
        var months = known.Last - first + (origin is { IsMidMonth: true } ? 0 : 1);
        workspace.Write(
            MacroFile,
            $"sasdate,{Rate},{string.Join(',', MacroCodes.Skip(1).Select((_, k) => $"X{k}"))}\nTransform:,{string.Join(',', MacroCodes)}\n"
                + Lines(Macro.Take(months).Select((row, t) => $"{(first + t).Number}/1/{(first + t).Year},{Cells(row)}"))
        );
        workspace.Write(ForecastsFile, "origin,horizon,maturity,forecast,lower_80,upper_80\n" + Lines(Forecasts(known)));
    }

    /// <summary>Each day scatters a little around its month, and has that month's holes and zeros.</summary>
    private string DailyCsv(DateOnly until)
    {
        var random = new Random(Seed);
        var rows =
            from month in Yields.Period.Months()
            from day in Enumerable.Range(1, DateTime.DaysInMonth(month.Year, month.Number))
            let date = new DateOnly(month.Year, month.Number, day)
            where Days.Contains(date.DayOfWeek) && date <= until
            let shift = 0.01 * random.Next(-5, 6)
            select $"{date:O},{Cells([.. Yields.Row(month).ToArray().Select(yield => yield == 0 ? 0 : yield + shift)])}";
        return Lines(rows.Prepend($"date,{string.Join(',', Yields.Maturities.Select(maturity => $"{maturity}M"))}"));
    }

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    private static string Cells(params double[] values) =>
        string.Join(',', values.Select(value => double.IsNaN(value) ? "" : Math.Round(value, 4).ToString(CultureInfo.InvariantCulture)));

    /// <summary>By maturity and month, to two decimals. Some markets are near zero, and go below it.</summary>
    private static double[][] Curves(Random random, double[] maturities, int months)
    {
        var (level, size) = random.Chance(0.3) ? (0.8, 0.08) : (5.0, 0.2);
        double[] factors = [level, -level / 3, 0];
        var columns = Array.ConvertAll(maturities, _ => new double[months]);
        for (var t = 0; t < months; t++)
        {
            factors = Array.ConvertAll(factors, factor => factor + size * random.NextNormal());
            foreach (var (i, maturity) in maturities.Index())
            {
                var slope = (1 - Math.Exp(-0.06 * maturity)) / (0.06 * maturity);
                var curve = factors[0] + factors[1] * slope + factors[2] * (slope - Math.Exp(-0.06 * maturity));
                columns[i][t] = Math.Round(curve + size / 5 * random.NextNormal(), 2);
            }
        }

        return columns;
    }

    private static void Spoil(Random random, double[][] columns)
    {
        var months = columns[0].Length;
        var (kind, at, length) = (random.Next(8), random.Next(months - 1), random.Next(2, 16));
        var end = Math.Min(months, at + length);
        var spike = random.Pick([-1, 1]) * random.Pick([1.5, 4, 30]);
        foreach (var column in kind > 1 && random.Chance(0.25) ? columns : [random.Pick(columns)])
        {
            var start = Math.Max(0, Array.FindIndex(column, double.IsFinite));
            var (from, to, value) = kind switch
            {
                0 => (0, at, double.NaN), // A late start.
                1 => (at, random.Chance(0.3) ? months : end, double.NaN), // A long hole, or an early end.
                2 => (at, at + 1, double.NaN),
                3 => (start, Math.Min(months, start + length), column[Math.Min(months, start + length) - 1]), // A flat start.
                4 => (at, end, column[at]), // A frozen spell.
                5 => (at, at + 1, Math.Round(column[at] + spike, 2)),
                6 => (at, at + 1, 0.0),
                _ => (at, end, 0.0),
            };
            column.AsSpan(from..to).Fill(value);
        }
    }

    private static double[][] MacroSeries(Random random, int months)
    {
        var (rows, last) = (new double[months][], Array.ConvertAll(MacroCodes, code => code == 1 ? 4.0 : 100));
        for (var t = 0; t < months; t++)
        {
            var common = random.NextNormal();
            last = Array.ConvertAll(last, value => value * (1 + 0.01 * (common + random.NextNormal())));
            rows[t] = [.. last];
        }

        rows[random.Next(1, months - 1)][^1] = double.NaN;
        rows[random.Next(months)][^2] *= 2;
        return rows;
    }

    /// <summary>Near the origin's yield, with some forecasts and some bands left out. A longer file has the same first rows.</summary>
    private IEnumerable<string> Forecasts(YieldPanel known)
    {
        var random = new Random(Seed);
        foreach (var origin in known.Period.Months())
        {
            foreach (var (horizon, (i, maturity)) in Enumerable.Range(1, 12).SelectMany(_ => known.Maturities.Index(), ValueTuple.Create))
            {
                var forecast = known.At(origin, i) + 0.1 * random.NextNormal();
                var reach = random.Chance(0.1) ? double.NaN : 0.3 * Math.Sqrt(horizon);
                if (random.Chance(0.97) && !double.IsNaN(forecast))
                {
                    yield return $"{origin},{Cells(horizon, maturity, forecast, forecast - reach, forecast + reach)}";
                }
            }
        }
    }
}
