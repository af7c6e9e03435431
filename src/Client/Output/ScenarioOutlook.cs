using Grid.Grains.Contracts;
using Grid.Numerics.Joint;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>Forecasts on an assumed path: a state-space model's by its own law, and any other's by its joint law.</summary>
internal static class ScenarioOutlook
{
    /// <param name="note">Hears why a forecast gives no scenario. The outlook has only the others.</param>
    public static async Task<Outlook> ComputeAsync(RunDefinition definition, OutlookOrder order, GivenYield[] given, Action<Note> note)
    {
        var (study, windows, horizons) = (definition.Study, definition.Windows(), OutlookOrder.Whole(order.Horizons));
        var withOwnLaw = study.Models.Where(model => Scenario.Accepts(model.Spec)).ToDictionary(model => model.Name);
        var wider = new OutlookOrder(
            order.Names,
            [.. order.Maturities.Union(given.Select(cell => cell.Maturity)).Order()],
            [1, .. order.Horizons, .. given.Select(cell => cell.Horizon)]
        );
        var free = await Outlook.ComputeAsync(definition, wider with { Banded = [.. order.Names.Except(withOwnLaw.Keys)] });
        var steps = new ForecastSteps(study, definition.Yields);
        ScenarioOutcome Condition(LatestForecast own) =>
            withOwnLaw.TryGetValue(own.Name, out var model)
                ? ScenarioOutcome.Of(model, own.Fits[0], windows, given, order.Maturities, horizons, steps.FloorOf(own.Name, free.Origin))
                : ScenarioOutcome.Of(own.Name, free.LawOf(own), given, order.Maturities, horizons);
        var outcomes = await Task.WhenAll(free.Forecasts.Select(forecast => Task.Run(() => Condition(forecast))));
        foreach (var outcome in outcomes.Where(outcome => outcome.Series.Length == 0))
        {
            note(ScenarioNotes.WhyNone(outcome));
        }

        var answered = Array.FindAll(outcomes, outcome => outcome.Series.Length > 0);
        var scenarios = Array.ConvertAll(answered, outcome => new LatestForecast(outcome.Model, outcome.Series, [], null, []));
        var warnings = new ForecastWarnings(study, windows, order.Maturities, scenarios)
        {
            Scenarios = answered,
            OfBaseline = free.Warnings,
        };
        return new(free.Definition, order.Maturities, scenarios, warnings) { Given = given, Baseline = free };
    }
}
