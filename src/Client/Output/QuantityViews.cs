using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Joint;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>Quantities from the latest quotes, as tables.</summary>
internal sealed class QuantityViews(QuantityOutlook derived, Quantity[] quantities, OutlookChoice choice)
{
    private readonly Outlook _outlook = derived.Outlook;

    /// <summary>False for readers who do not run the command.</summary>
    public bool WithRemedies { get; init; } = true;

    public IEnumerable<Note> Notes =>
        [.. QuantityNotes.Sentences(quantities, _outlook.Definition, WithRemedies), .. Missing(), .. Unassumed()];

    private LatestForecast First => _outlook.Forecasts[0];

    /// <summary>What its figures are held against: a scenario's baseline, or the forecast of an earlier day.</summary>
    private Outlook? Other => _outlook.Baseline ?? choice.Earlier;

    /// <summary>Every model's, in the columns of yields.</summary>
    public Listing Long()
    {
        var curves =
            from forecast in _outlook.Forecasts
            from target in choice.Targets
            from quantity in quantities
            let curve = derived.At(forecast, quantity, target)
            where curve is not null
            select new DatedCurve(forecast.Name, _outlook.Origin, target.Horizon, target.Date, curve)
            {
                Of = (quantity, double.NaN),
                Warning = _ => derived.WarningOf(forecast, quantity, target) ?? QuantityNotes.Warning(quantity, _outlook.Definition),
            };
        double Then(DatedCurve dated, int _) =>
            derived.In(Other!, dated.Model, dated.Of!.Value.Quantity, new(dated.Target!.Value, dated.Horizon));
        BrierScore Brier(DatedCurve dated, int _)
        {
            var (forecast, quantity) = (_outlook.Forecasts.First(own => own.Name == dated.Model), dated.Of!.Value.Quantity);
            var isScored = quantity.Threshold is not null && double.IsInteger(dated.Horizon);
            return (isScored ? derived.Record(forecast, quantity, quantity.Threshold, (int)dated.Horizon)?.Brier[0] : null)
                ?? BrierScore.Unknown;
        }

        var views = choice.Views(_outlook);
        var rows = new ForecastRows(_outlook.Definition, new(_outlook.Origin, [0], default), choice.Levels)
        {
            Appended = views.FurtherColumns(Then, ForecastRows.Probability(null, quantities), Brier),
        };
        var listing = rows.Of(_outlook.Forecasts.Select(forecast => forecast.Name), curves);
        return listing with { Notes = [.. views.Cautions(_outlook.Forecasts), .. Notes] };
    }

    /// <summary>For the terminal, with the first forecast last, where it stays on the screen.</summary>
    public Listing[] Readable()
    {
        var answers = _outlook.Forecasts.Skip(1).Append(First).SelectMany(forecast => quantities.Select(own => Answer(forecast, own)));
        Listing[] tables = [.. Records(), .. answers];
        tables[^1] = tables[^1] with { Notes = [.. choice.Views(_outlook).Cautions(_outlook.Forecasts), .. Notes] };
        return tables;
    }

    public Listing Answer(LatestForecast forecast, Quantity quantity)
    {
        var levels = choice.Levels.Length > 0 ? choice.Levels : [90];
        string[] chance = quantity.Threshold is { } threshold ? [QuantityNotes.Event(threshold)] : [];
        var since = choice.Earlier is { } earlier ? $"since {Caveats.LastQuote(earlier.Definition)}" : null;
        string[] against = Other is null ? [] : [since ?? "vs baseline"];
        object?[] Row(Target target, CurveForecast curve)
        {
            var law = new YieldLaw(curve, 0);
            return
            [
                _outlook.Label(target),
                _outlook.Ahead(target),
                new Rounded(law.Centre, 2, derived.WarningOf(forecast, quantity, target) is null ? "" : "!"),
                .. levels.Select(level => law.Exists ? OutlookViews.Band(law, level) : ""),
                .. chance.Select(_ => Words.Chance(law.Probability(quantity.Threshold!.Value, quantity.Threshold.Above))),
                .. against.Select(_ => OutlookViews.Difference(law.Centre, derived.In(Other!, forecast.Name, quantity, target), " bp")),
            ];
        }

        string[] columns = ["date", "ahead", "forecast", .. levels.Select(level => $"{level}% band"), .. chance, .. against];
        var quoted = Caveats.LastQuote(_outlook.Definition);
        object?[] today = [quoted, "latest", new Rounded(derived.Today(quantity), 2), .. columns[3..].Select(_ => "")];
        var rows =
            from target in choice.Targets
            let curve = derived.At(forecast, quantity, target)
            where curve is not null
            select Row(target, curve);
        var subject = _outlook.Baseline is null ? forecast.Name : $"{forecast.Name} on the given path";
        return new(columns, rows.Prepend(today)) { Title = $"{quantity.Name} in percent, by {subject} from {quoted}" };
    }

    /// <summary>The first forecast's, for each quantity that has one.</summary>
    public IEnumerable<Listing> Records() =>
        from quantity in quantities
        let horizons = OutlookOrder.Whole(choice.Targets.Select(target => target.Horizon))
        let lines = horizons.Select(horizon => derived.Record(First, quantity, quantity.Threshold, horizon)).OfType<RecordLine>()
        from table in RecordViews.Of(_outlook.Definition, First.Name, $"for {QuantityNotes.Title(quantity)}", [.. lines])
        select table;

    private IEnumerable<string> Unassumed() =>
        from tenor in quantities.SelectMany(quantity => quantity.Tenors).Except(_outlook.Maturities)
        where _outlook.Given.Any(cell => cell.Maturity == tenor)
        select $"Warning: {Words.Tenor(tenor)} is taken from its neighbours here, and so differs from the one that the path assumes.";

    private IEnumerable<string> Missing() =>
        from forecast in _outlook.Forecasts
        from quantity in quantities
        where choice.Targets.Any(target => derived.At(forecast, quantity, target) is { Yields: [double.NaN] })
        select $"{forecast.Name} has no forecast of {quantity.Name}, for want of a yield that it is made of.";
}
