using Grid.Numerics.Panels;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Reading.Yields;

/// <summary>A yield that a person would want to look at.</summary>
/// <param name="Cause">What is odd about it, to follow "is 45.22%, ".</param>
internal sealed record SuspectQuote(Month Month, double Maturity, double Value, string Cause)
{
    /// <summary>Whether it is wild, and not just stale.</summary>
    public bool IsWild { get; init; }

    public override string ToString() => On($"{Month}");

    public string On(string date) => $"{date} at {Words.Months(Maturity)} is {Value:0.###}%, {Cause}";
}

/// <summary>
/// Finds wild and stale quotes. Each month is judged by itself and the months before it, so a verdict is the same in every window
/// that holds the month, and no later yield can change it.
/// </summary>
internal sealed class SuspectQuotes
{
    public const double LargestYield = 200;
    public const int StaleDays = 7;

    private const int Neighbours = 3;
    private const int Recent = 3;
    private const int Memory = 36;

    private readonly YieldPanel _yields;

    /// <summary>By maturity, the yields so far that were not wild, and NaN elsewhere.</summary>
    private readonly double[][] _sound;

    private SuspectQuotes(YieldPanel yields)
    {
        _yields = yields;
        _sound = Array.ConvertAll(yields.Maturities, _ => Enumerable.Repeat(double.NaN, yields.Months).ToArray());
    }

    /// <param name="dayOf">The date of a month's quote at a maturity, or null if that is not known. Without it, none is stale.</param>
    public static List<SuspectQuote> Find(YieldPanel yields, Func<Month, double, DateOnly?>? dayOf)
    {
        var frozen = dayOf is null ? null : new FrozenQuotes(yields);
        var (check, found) = (new SuspectQuotes(yields), new List<SuspectQuote>());
        for (var row = 0; row < yields.Months; row++)
        {
            var month = yields.First + row;
            var quoted = Enumerable.Range(0, yields.Maturities.Length).Where(column => !double.IsNaN(yields[row, column])).ToArray();
            var days = Array.ConvertAll(quoted, column => dayOf?.Invoke(month, yields.Maturities[column]));
            frozen?.Add(row);
            var lastDay = days.DefaultIfEmpty().Max();
            foreach (var (at, column) in quoted.Index())
            {
                var beside = Nearest(quoted, at);
                var wild = check.Wild(row, column, beside);
                check._sound[column][row] = wild is null ? yields[row, column] : double.NaN;
                var stale = (days[at], lastDay) is ({ } own, { } latest) && latest.DayNumber - own.DayNumber > StaleDays
                    ? $"a stale quote of {Words.Date(own)} in the curve of {Words.Date(latest)}"
                    : null;
                var still = frozen?.Since(row, column, beside) is { } since ? $"a stale quote, frozen since {yields.First + since}" : null;
                if ((wild ?? stale ?? still) is { } cause)
                {
                    found.Add(new(month, yields.Maturities[column], yields[row, column], cause) { IsWild = wild is not null });
                }
            }
        }

        return found;
    }

    private static int[] Nearest(int[] quoted, int at) =>
        [
            .. new[] { at - 1, at + 1, at - 2, at + 2, at - 3, at + 3 }
                .Where(i => i >= 0 && i < quoted.Length)
                .Take(Neighbours)
                .Select(i => quoted[i]),
        ];

    private string? Wild(int row, int column, int[] beside)
    {
        var yield = _yields[row, column];
        var others = Array.ConvertAll(beside, other => _yields[row, other]);
        if (IsFarFromCurve(yield, others) || JumpsAlone(row, column, beside))
        {
            return $"a wild quote beside {others[0]:0.###}% at {Words.Months(_yields.Maturities[beside[0]])}";
        }

        return Math.Abs(yield) > LargestYield || ChangesScale(row, column) ? $"a wild quote after {Before(row, column):0.###}%" : null;
    }

    /// <summary>
    /// Needs no history: the neighbours agree, and the quote is further from them than five points and than their own level.
    /// </summary>
    private static bool IsFarFromCurve(double yield, double[] others)
    {
        if (others.Length < 2)
        {
            return false;
        }

        var (low, high) = (others.Min(), others.Max());
        var distance = Math.Max(low - yield, yield - high);
        return distance > Math.Max(5, Math.Abs(low + high) / 2) && distance > 3 * (high - low);
    }

    /// <summary>The quote moved, its neighbours did not, and its spread to each changed far more than it used to.</summary>
    private bool JumpsAlone(int row, int column, int[] beside)
    {
        var (move, start) = (Move(row, column), LastSound(row, column));
        if (!(Math.Abs(move) > Math.Max(1, 0.25 * Math.Abs(Before(row, column)))))
        {
            return false;
        }

        var witnesses = beside
            .Select(other => (Column: other, Move: _yields[row, other] - _sound[other][start]))
            .Where(other => !double.IsNaN(other.Move))
            .ToArray();
        return witnesses.Length > 0
            && witnesses.All(other =>
                Math.Abs(move) > 4 * Math.Abs(other.Move) && Math.Abs(move - other.Move) > 8 * UsualChange(row, column, other.Column)
            );
    }

    /// <summary>A slip of the decimal point needs no neighbours, which may have slipped too. A return to a recent level is none.</summary>
    private bool ChangesScale(int row, int column)
    {
        var (now, before) = (Math.Abs(_yields[row, column]), Math.Abs(Before(row, column)));
        var move = Math.Abs(Move(row, column));
        var isLeap = (move > 3 && Math.Max(now, before) > 8 * Math.Min(now, before)) || move > Math.Max(10, 1.5 * before);
        return isLeap && !_sound[column][Math.Max(0, row - Recent)..row].Any(earlier => Math.Abs(_yields[row, column] - earlier) < 1);
    }

    /// <summary>The row of the last sound yield, if it is recent. Otherwise -1.</summary>
    private int LastSound(int row, int column)
    {
        var first = Math.Max(0, row - Recent);
        return _sound[column].AsSpan(first..row).LastIndexOfAnyExcept(double.NaN) is >= 0 and var last ? first + last : -1;
    }

    private double Before(int row, int column) => LastSound(row, column) is >= 0 and var last ? _sound[column][last] : double.NaN;

    /// <summary>From the last sound yield or from last month's, whichever is less: a new level that lasts is named only once.</summary>
    private double Move(int row, int column)
    {
        var fromSound = _yields[row, column] - Before(row, column);
        var fromLast = row > 0 ? _yields[row, column] - _yields[row - 1, column] : double.NaN;
        return Math.Abs(fromLast) < Math.Abs(fromSound) ? fromLast : fromSound;
    }

    /// <summary>The ninth decile of a spread's monthly changes. With less than a year of them, a third of a point.</summary>
    private double UsualChange(int row, int column, int other)
    {
        double Spread(int at) => _sound[column][at] - _sound[other][at];
        var first = Math.Max(1, row - Memory);
        var changes = Enumerable
            .Range(first, row - first)
            .Select(at => Math.Abs(Spread(at) - Spread(at - 1)))
            .Where(double.IsFinite)
            .ToArray();
        return changes.Length < 12 ? 1 / 3.0 : changes.Quantile(0.9);
    }
}
