using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Reading.Yields;

/// <summary>Turns a sheet's numbers into yields in percent, without those that only stand for a missing one.</summary>
internal sealed class YieldValues(DatedTable table, ReadOptions options)
{
    /// <summary>Values that some publishers write for a missing yield.</summary>
    private static readonly double[] Sentinels = [-99, -99.99, -999, -999.99, -9999, 9999];

    public bool IsSentinel(Quote quote)
    {
        var sentinel = Sentinels.Contains(quote.Value) && options.Units != YieldUnits.BasisPoints;
        if (sentinel && $"{quote.Value} is read as a missing yield" is var note && !table.Notes.Contains(note))
        {
            table.Notes.Add(note);
        }

        return sentinel;
    }

    /// <param name="curve">By ascending maturity.</param>
    public QuotedSeries[] InPercent(QuotedSeries[] curve)
    {
        var nonZero = Keep(curve, quote => quote.Value != 0);
        var units = options.Units ?? GuessUnits(nonZero.Length > 0 ? nonZero : curve);
        if (units == YieldUnits.Prices)
        {
            return FromPrices(nonZero);
        }

        var scale = units switch
        {
            YieldUnits.Decimal => 100,
            YieldUnits.BasisPoints => 0.01,
            _ => 1,
        };
        return WithoutPlaceholders(Map(curve, (_, quote) => scale * quote.Value));
    }

    private QuotedSeries[] FromPrices(QuotedSeries[] prices)
    {
        var face = Prices.FaceValue(prices);
        table.Notes.Add($"zero-coupon prices per {face} are turned into yields with continuous compounding");
        return Map(Array.FindAll(prices, series => series.Maturity > 0), (series, quote) =>
            quote.Value > 0
                ? Prices.Yield(quote.Value / face, series.Maturity)
                : throw table.Sheet.Fault(quote.Date.Row.Line, $"{Sheet.Quote(series.Name)} is {quote.Value}, which is no price.")
        );
    }

    private QuotedSeries[] WithoutPlaceholders(QuotedSeries[] curve)
    {
        var zeros = options.Zeros switch
        {
            Treatment.Keep => Array.ConvertAll(curve, _ => Array.Empty<Quote>()),
            Treatment.Missing => Array.ConvertAll(curve, series => Array.FindAll(series.Quotes, quote => quote.Value == 0)),
            _ => PlaceholderZeros.Find(curve),
        };
        var runs = curve
            .Zip(zeros)
            .Where(pair => pair.Second.Length > 0)
            .Select(pair => $"{pair.Second.Length} in {Sheet.Quote(pair.First.Name)} from {pair.Second[0].Date} to {pair.Second[^1].Date}")
            .ToArray();
        if (runs.Length == 0)
        {
            return curve;
        }

        table.Notes.Add(
            $"exact zeros are read as missing (--zeros keep): {string.Join(", ", runs.Take(6))}{(runs.Length > 6 ? ", …" : "")}"
        );
        return [.. curve.Zip(zeros, (series, found) => series with { Quotes = [.. series.Quotes.Except(found)] })];
    }

    private YieldUnits GuessUnits(QuotedSeries[] curve)
    {
        var monthly = Array.ConvertAll(curve, series => series with { Quotes = [.. MonthlySeries.LastQuotes(series.Quotes).Values] });
        double[] values = [.. monthly.SelectMany(series => series.Quotes).Select(quote => quote.Value)];
        var longest = monthly[^1].Quotes;
        var move = longest.Zip(longest.Skip(1), (before, after) => Math.Abs(after.Value - before.Value)).Median();
        var sources = Array.ConvertAll(curve, series => series.Source);
        var signs = sources.SelectMany(series => series.Rows.Take(50).Select(dated => dated.Row[series.Column]));
        var titles = table.Headers.SelectMany(header => header.Cells.Count(cell => cell.Length > 0) <= 2 ? header.Cells : []);
        var stated = UnitGuess.Stated(sources.SelectMany(series => series.Texts).Concat(signs)) ?? UnitGuess.Stated(titles);

        var calledPrices = sources.Any(series => series.Meaning.Kind == SeriesKind.Price)
            && (values.Median() > 30 || sources[0].Texts.Any(text => text.Contains("discount", StringComparison.OrdinalIgnoreCase)));
        if (stated != YieldUnits.BasisPoints && (calledPrices || Prices.LookDiscounted(monthly) || Prices.LookNearPar(monthly, move)))
        {
            throw table.Sheet.Fault(
                $"the values lie between {values.Min():G5} and {values.Max():G5}, and look like prices, not yields. "
                    + "If they are prices of zero-coupon bonds or discount factors, --units prices turns them into yields. "
                    + "Prices of coupon bonds or futures cannot be used. If they are yields after all, "
                    + "say so with --units percent or --units basis-points."
            );
        }

        var units = stated
            ?? UnitGuess.OfYields(values, move, curve[^1].Maturity)
            ?? throw table.Sheet.Fault(
                $"the yields lie between {values.Min()} and {values.Max()}, so they could be "
                    + (values.Max() > 40
                        ? "basis points or very high percentages. Say which with --units percent or --units basis-points."
                        : "decimals or percent near zero. Say which with --units decimal or --units percent.")
            );
        table.Notes.Add(UsualGuesses.OfUnits(units));
        return units;
    }

    private static QuotedSeries[] Keep(QuotedSeries[] curve, Predicate<Quote> wanted) =>
        [
            .. curve
                .Select(series => series with { Quotes = Array.FindAll(series.Quotes, wanted) })
                .Where(series => series.Quotes.Length > 0),
        ];

    /// <summary>Rounding far below any quote's precision makes a panel the same in whatever units it came.</summary>
    private static QuotedSeries[] Map(QuotedSeries[] curve, Func<QuotedSeries, Quote, double> percent) =>
        Array.ConvertAll(curve, series =>
        {
            var quotes = Array.ConvertAll(series.Quotes, quote => quote with { Value = Math.Round(percent(series, quote), 10) + 0.0 });
            return series with { Quotes = quotes };
        });
}
