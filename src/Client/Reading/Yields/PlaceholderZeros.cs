namespace Grid.Client.Reading.Yields;

/// <summary>
/// Finds the exact zeros that stand for a missing yield. Each is judged by its own day and those before, so no later quote can
/// change what a backtest saw.
/// </summary>
internal sealed class PlaceholderZeros
{
    /// <summary>In percent.</summary>
    private const double NearZero = 0.5;

    /// <summary>Of a true fall to zero, the least that a neighbour shares.</summary>
    private const double SharedFall = 0.2;

    private readonly QuotedSeries[] _curve;

    /// <summary>By series, its yields that are not zero, by <see cref="Dated.Ordinal"/>.</summary>
    private readonly Dictionary<int, double>[] _yields;

    private PlaceholderZeros(QuotedSeries[] curve)
    {
        _curve = curve;
        _yields = Array.ConvertAll(curve, series =>
            series.Quotes.Where(quote => quote.Value != 0).ToDictionary(quote => quote.Date.Ordinal, quote => quote.Value)
        );
    }

    /// <param name="curve">In percent, by ascending maturity, each with its quotes in order of date.</param>
    /// <returns>The quotes of each series that are placeholders.</returns>
    public static Quote[][] Find(QuotedSeries[] curve)
    {
        var judge = curve.Any(series => series.Quotes.Any(quote => quote.Value == 0)) ? new PlaceholderZeros(curve) : null;
        return Array.ConvertAll(curve, series => judge?.In(series).ToArray() ?? []);
    }

    private IEnumerable<Quote> In(QuotedSeries series)
    {
        Quote? before = null;
        var run = default(Run);
        foreach (var quote in series.Quotes)
        {
            if (quote.Value != 0)
            {
                before = quote;
                run = default;
                continue;
            }

            var neighbours = NeighboursOf(series.Maturity, quote.Date.Ordinal);
            var isAmongOrdinaryYields = !ReachZero(neighbours);
            var isRuledOut = isAmongOrdinaryYields && (before is null || BreaksCurve(series.Maturity, neighbours));
            run = run.With(isRuledOut, isUnpublished: before is null);
            if (isRuledOut || run.IsMissing || (isAmongOrdinaryYields && FellAlone(before!.Value, neighbours)))
            {
                yield return quote;
            }
        }
    }

    /// <summary>The day's nearest yields that are not zero, on the short side and then on the long.</summary>
    private Neighbour[] NeighboursOf(double maturity, int day)
    {
        var firstLonger = _curve.Count(series => series.Maturity <= maturity);
        IEnumerable<Neighbour> Nearest(IEnumerable<int> side) =>
            side.Where(at => _yields[at].ContainsKey(day)).Take(1).Select(at => new Neighbour(at, _curve[at].Maturity, _yields[at][day]));
        return
        [
            .. Nearest(Enumerable.Range(0, firstLonger).Reverse()),
            .. Nearest(Enumerable.Range(firstLonger, _curve.Length - firstLonger)),
        ];
    }

    private static bool ReachZero(Neighbour[] neighbours) =>
        neighbours.Any(other => Math.Abs(other.Yield) < NearZero)
        || (neighbours is [var one, var another] && one.Yield * another.Yield < 0);

    /// <summary>A curve rises from zero by at most a point, and by half a point more for each year. It does not dip back to zero.</summary>
    private static bool BreaksCurve(double maturity, Neighbour[] neighbours)
    {
        if (neighbours.Length == 0)
        {
            return false;
        }

        var isTooSteep = neighbours.All(other => Math.Abs(other.Yield) > 1 + Math.Max(0, other.Maturity - maturity) / 24);
        var isDip = neighbours[0].Maturity < maturity && neighbours[0].Yield > 0;
        return isTooSteep || isDip;
    }

    /// <summary>Whether the series came from an ordinary yield, and no neighbour has since gone a part of the same way.</summary>
    private bool FellAlone(Quote before, Neighbour[] neighbours) =>
        Math.Abs(before.Value) >= NearZero
        && !neighbours.Any(other =>
            _yields[other.Series].TryGetValue(before.Date.Ordinal, out var then) && (then - other.Yield) / before.Value >= SharedFall
        );

    private readonly record struct Neighbour(int Series, double Maturity, double Yield);

    /// <summary>The zeros so far of an unbroken run.</summary>
    /// <param name="IsMissing">Whether the rest is missing too, even through years of low yields, where no day could tell.</param>
    private readonly record struct Run(int Zeros, int RuledOut, bool IsMissing)
    {
        /// <summary>One odd day does not condemn a long run of true zeros, unless the series has never had a yield.</summary>
        public Run With(bool isRuledOut, bool isUnpublished)
        {
            var next = this with { Zeros = Zeros + 1, RuledOut = RuledOut + (isRuledOut ? 1 : 0) };
            return next with { IsMissing = IsMissing || (isRuledOut && (isUnpublished || 4 * next.RuledOut >= next.Zeros)) };
        }
    }
}
