using Grid.Client.Output;

namespace Grid.Client.Report;

/// <summary>The briefing of <c>grid forecast</c>. Its readers do not run the command, so it names no option and no key.</summary>
/// <param name="tabled">What the terminal shows.</param>
/// <param name="drawn">Its first forecast at every maturity and month.</param>
internal sealed class ForecastPage(OutlookChoice choice, Outlook tabled, Outlook drawn)
{
    /// <summary>Like the drawn forecast, from an earlier day.</summary>
    public Outlook? DrawnEarlier { get; init; }

    public RunReport Build()
    {
        var definition = tabled.Definition;
        var views = choice.Views(tabled, withRemedies: false);
        var figures = new OutlookFigures(drawn, choice) { Earlier = DrawnEarlier };
        string[] warnings =
        [
            .. drawn.Warnings.Sentences(drawn.Forecasts, withRemedies: false),
            .. choice.Alerts,
            .. new Caveats(definition).Sentences(tabled.Forecasts.Select(forecast => forecast.Name)),
        ];
        string[] reservations = [.. views.Reservations()];
        Exhibit[] opening =
        [
            new Paragraph(new ForecastLead(drawn, choice, tabled.Forecasts[0].Record).Of(figures.Fanned)) { IsLead = true },
            .. warnings.Select(warning => new Paragraph(warning, IsWarning: true)),
            .. reservations.Select(reservation => new Paragraph(reservation)),
        ];
        var others = choice.Briefly ? views.OthersBriefly() : views.Others();
        Section[] sections =
        [
            new("", opening),
            new("The curve ahead", [.. figures.All()]),
            new("The numbers", [.. Numbers(views)]),
            new("The record", [.. views.Record().Select(table => new Table("record", table))]),
            new("For comparison", [.. others.Select(table => new Table("other models", table))]),
        ];
        return new(
            $"Yield curve {(tabled.Baseline is null ? "briefing" : "scenario")}, {Caveats.LastQuote(definition)}",
            $"Study: {definition.Study.Title.TrimEnd('.')}. {new Slide(definition).Credit}",
            [],
            [],
            Array.FindAll(sections, section => section.Exhibits.Length > 0),
            string.Join(' ', [.. warnings, .. reservations])
        );
    }

    /// <summary>The notes of the first table have opened the page already.</summary>
    private static IEnumerable<Table> Numbers(OutlookViews views)
    {
        var answer = views.Answer();
        var isMarked = answer[0].Rows.SelectMany(row => row).Any(cell => Listing.Display(cell).Contains('!'));
        yield return new("forecast", answer[0] with { Notes = isMarked ? ["! marks a forecast with a warning."] : [] });
        foreach (var changes in answer[1..])
        {
            yield return new("changes", changes);
        }
    }
}
