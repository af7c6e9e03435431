using Grid.Client.Output;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Joint;

namespace Grid.Client.Report;

/// <summary>A briefing's part on quantities: the fan, the numbers and the record of each.</summary>
/// <param name="derived">Of one forecast, at every month up to the last target.</param>
internal sealed class QuantityFigures(QuantityOutlook derived, Quantity[] quantities, OutlookChoice choice)
{
    private readonly Outlook _outlook = derived.Outlook;

    public IEnumerable<Exhibit> All()
    {
        foreach (var quantity in quantities)
        {
            // A mean is over whole months.
            var shown = quantity.IsMean
                ? choice with { Targets = [.. Whole(OutlookOrder.Whole(choice.Targets.Select(own => own.Horizon)))], Earlier = null }
                : choice;
            var views = new QuantityViews(derived, [quantity], shown) { WithRemedies = false };
            yield return Fan(quantity);
            var answer = views.Answer(_outlook.Forecasts[0], quantity);
            yield return new Table($"forecast {quantity.Name}", answer with { Notes = [.. views.Notes] });
            foreach (var record in views.Records())
            {
                yield return new Table($"record {quantity.Name}", record);
            }
        }
    }

    private IEnumerable<Target> Whole(int[] months) => months.Select(month => Target.After(_outlook.Definition, month));

    private Figure Fan(Quantity quantity)
    {
        var (definition, forecast) = (_outlook.Definition, _outlook.Forecasts[0]);
        var months = definition.Yields.Period.Months().TakeLast(1 + Math.Clamp(2 * choice.EveryMonth.Length, 12, 72));
        (double Day, double Value)[] history =
        [
            .. months.Select(month => ((double)definition.Dates().AsOf(month).DayNumber, _outlook.History.ValueIn(month, quantity))),
        ];
        Target[] targets = [.. Whole(choice.EveryMonth)];
        (double Day, YieldLaw Law)[] steps =
        [
            (history[^1].Day, new(new CurveForecast([history[^1].Value], [0]), 0)),
            .. from target in targets
            let curve = derived.At(forecast, quantity, target)
            where curve is not null
            select ((double)target.Date.DayNumber, new YieldLaw(curve, 0)),
        ];
        var chart = Chart.OverDates(DateOnly.FromDayNumber((int)history[0].Day), targets[^1].Date, "percent");
        chart.Bands(choice.Levels, steps);
        if (quantity.Threshold is { Value: var threshold })
        {
            chart.Guide(history[0].Day, threshold, targets[^1].Date.DayNumber, threshold);
        }

        var kind = _outlook.Baseline is null ? "forecast" : "scenario";
        chart.Line(quantity.IsMean ? "observed, month by month" : "observed", history);
        chart.Line(kind, steps.Select(step => (step.Day, step.Law.Centre)));
        if (_outlook.Baseline is { } free)
        {
            var baseline = targets.Select(target => ((double)target.Date.DayNumber, derived.In(free, forecast.Name, quantity, target)));
            chart.Dashed("baseline", baseline.Prepend(history[^1]), like: 1);
        }

        var warning = QuantityNotes.Warning(quantity, definition) is { } text ? $" ({text})" : "";
        var caption = $"{quantity.Name}, and its {kind} from {Caveats.LastQuote(definition)} to {_outlook.Label(targets[^1])}.";
        return new Slide(definition).Of($"fan {quantity.Name}", $"{quantity.Name}, {kind} by {forecast.Name}{warning}", chart, caption);
    }
}
