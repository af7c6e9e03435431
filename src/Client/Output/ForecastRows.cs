using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Joint;
using Grid.Numerics.Panels;

namespace Grid.Client.Output;

/// <summary>One model's forecast of the curve from one origin.</summary>
/// <param name="Horizon">In months, with a fraction for a date between whole ones.</param>
/// <param name="Target">Null in runs that did not record their dates.</param>
internal sealed record DatedCurve(string Model, Month Origin, double Horizon, DateOnly? Target, CurveForecast Curve)
{
    /// <summary>Gives the warning, if any, at the position of a maturity.</summary>
    public Func<int, string?> Warning { get; init; } = _ => null;

    /// <summary>What its one value is, if it is not a curve of yields, and what came to pass.</summary>
    public (Quantity Quantity, double Outcome)? Of { get; init; }
}

/// <summary>Forecasts with their bands as a long table, whatever made them.</summary>
/// <param name="actual">The yields at the maturities of the forecasts.</param>
/// <param name="further">The percentages of the bands that were asked for besides 50 and 90.</param>
internal sealed class ForecastRows(RunDefinition definition, YieldPanel actual, double[] further)
{
    private readonly Caveats _caveats = new(definition);
    private readonly double[] _levels = [.. further.Prepend(90).Prepend(50).Distinct()];

    /// <summary>Columns after the usual ones, with their values for a curve at the position of a maturity.</summary>
    public (string Name, Func<DatedCurve, int, object?> Value)[] Appended { get; init; } = [];

    /// <summary>The column of an event's probability, if any row has one.</summary>
    /// <param name="threshold">For yields. A quantity has its own.</param>
    public static (string Name, Func<DatedCurve, int, object?> Value)[] Probability(Threshold? threshold, Quantity[] quantities)
    {
        object Of(DatedCurve dated, int i) =>
            new Rounded(
                (dated.Of?.Quantity.Threshold ?? threshold) is var (value, above)
                    ? new YieldLaw(dated.Curve, i).Probability(value, above)
                    : double.NaN,
                4
            );
        return threshold is not null || quantities.Any(quantity => quantity.Threshold is not null) ? [("probability", Of)] : [];
    }

    /// <summary>A failed fit has no rows. Series may arrive as rows are written, so their names are given ahead.</summary>
    public Listing Of(IEnumerable<string> names, IEnumerable<ForecastSeries> all) => Of(names, all.SelectMany(Dated));

    public Listing Of(IEnumerable<string> names, IEnumerable<DatedCurve> curves)
    {
        var bands = _levels.SelectMany(level => (string[])[$"lower_{Listing.Display(level)}", $"upper_{Listing.Display(level)}"]);
        string[] columns = ["model", "origin", "horizon", "maturity", "forecast", "actual", .. bands, "note", "as_of", "target_date"];
        var rows =
            from dated in curves
            from i in Enumerable.Range(0, dated.Curve.Yields.Length)
            where !double.IsNaN(dated.Curve.Yields[i])
            select Row(dated, i);
        return new([.. columns, .. Appended.Select(column => column.Name)], rows) { Notes = [.. _caveats.Sentences(names)] };
    }

    public IEnumerable<DatedCurve> Dated(ForecastSeries series) =>
        from origin in series.Origins().Months()
        let curve = series.At(origin)
        where curve is not null
        select new DatedCurve(series.Model, origin, series.Horizon, definition.Calendar?.Target(origin, series.Horizon), curve);

    private object?[] Row(DatedCurve dated, int maturity)
    {
        var law = new YieldLaw(dated.Curve, maturity);
        var isWhole = double.IsInteger(dated.Horizon);
        return
        [
            dated.Model,
            dated.Origin,
            isWhole ? (int)dated.Horizon : (object)Math.Round(dated.Horizon, 4),
            dated.Of?.Quantity.Name ?? (object)actual.Maturities[maturity],
            new Rounded(dated.Curve.Yields[maturity], 4),
            new Rounded(dated.Of?.Outcome ?? (isWhole ? actual.At(dated.Origin + (int)dated.Horizon, maturity) : double.NaN), 4),
            .. _levels.Select(law.Band).SelectMany(band => (object[])[new Rounded(band.Lower, 4), new Rounded(band.Upper, 4)]),
            NoteOn(dated, maturity),
            definition.Calendar?.AsOf(dated.Origin),
            dated.Target,
            .. Appended.Select(column => column.Value(dated, maturity)),
        ];
    }

    private string NoteOn(DatedCurve dated, int maturity) =>
        (dated.Warning(maturity), _caveats.Of(dated.Model)) switch
        {
            (null, var caveat) => caveat,
            (var warning, "") => $"warning: {warning}",
            var (warning, caveat) => $"{caveat}; warning: {warning}",
        };
}
