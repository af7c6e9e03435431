using Grid.Client.Output;
using Grid.Grains.Contracts;

namespace Grid.Client.Report;

/// <summary>What `grid forecast` prints, under its figures.</summary>
internal static class ForecastPage
{
    public static RunReport Of(Outlook outlook, OutlookViews views) =>
        Of(
            outlook.Definition,
            new(outlook.Definition.Yields, outlook.Maturities, outlook.Forecasts[0]),
            [.. views.Answer(), .. views.Record(), .. views.OthersBriefly()],
            outlook.Warnings.Sentences(outlook.Forecasts[..1])
        );

    public static RunReport Of(RunDefinition definition, OutlookFigures figures, IEnumerable<Listing> tables, IEnumerable<string> warnings)
    {
        var study = definition.Study;
        Exhibit[] exhibits =
        [
            .. warnings.Select(warning => new Paragraph(warning, IsWarning: true)),
            .. figures.Curve(),
            .. figures.Fan(),
            .. tables.Select((table, index) => new Table($"forecast {index + 1}", table)),
        ];
        var caveat = new Caveats(definition).OfAll;
        return new($"Forecast from {definition.Yields.Last}", study.Title, [], [], [new("The curve ahead", exhibits)], caveat);
    }
}
