using Grid.Client.Output;
using Grid.Client.Report;
using Grid.Numerics.Joint;

namespace Grid.Client.Commands;

/// <summary>Computes what a briefing page needs beyond the terminal's tables.</summary>
internal static class Briefings
{
    /// <summary>The figures need the first forecast at every maturity and month, however few of them the tables show.</summary>
    /// <param name="asked">Quantities besides those that the study lists.</param>
    public static async Task<ForecastPage> ComputeAsync(
        Invocation call,
        ForecastStudy study,
        OutlookChoice choice,
        Outlook tabled,
        Quantity[] asked
    )
    {
        string[] first = [tabled.Forecasts[0].Name];
        double[] months = [.. choice.EveryMonth.Select(month => (double)month)];
        double[] whole = [.. choice.WholeCurve(study.Definition).Union(study.Given.Select(cell => cell.Maturity)).Order()];
        var page = new ForecastPage(choice, tabled, await study.OutlookAsync(call, new(first, whole, months)) ?? tabled);
        if (choice.Earlier?.Definition is { } before)
        {
            var reach = OutlookOrder.Whole([Target.On(before, choice.Targets[^1].Date).Horizon])[^1];
            var order = new OutlookOrder(first, choice.WholeCurve(before), Enumerable.Range(1, reach).Select(month => (double)month));
            page = page with { DrawnEarlier = await Outlook.ComputeAsync(before, order with { Banded = [] }).WaitAsync(call.Cancellation) };
        }

        Quantity[] wanted = [.. asked.UnionBy(QuantityNotes.Listed(study.Definition), QuantityNotes.Title)];
        var quantities = Array.FindAll(wanted, quantity => QuantityNotes.Fault(quantity, study.Definition) is null);
        page = page with { Omissions = [.. wanted.Select(quantity => QuantityNotes.Fault(quantity, study.Definition)).OfType<string>()] };
        if (quantities.Length == 0)
        {
            return page;
        }

        var shown = OutlookOrder.Whole(choice.Targets.Select(target => target.Horizon)).Select(horizon => (double)horizon);
        var recorded = new OutlookOrder(first, study.Definition.Actual().Maturities, months)
        {
            RecordHorizons = QuantityOutlook.Steps(quantities, shown),
        };
        return await study.OutlookAsync(call, recorded) is { } outlook
            ? page with { Quantities = new(new(outlook), quantities, choice with { Earlier = page.DrawnEarlier }) }
            : page;
    }
}
