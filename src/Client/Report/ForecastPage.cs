using Grid.Client.Output;

namespace Grid.Client.Report;

/// <summary>The briefing of <c>grid forecast</c>. Its readers do not run the command, so it names no option and no key.</summary>
/// <param name="Tabled">What the terminal shows.</param>
/// <param name="Drawn">Its first forecast at every maturity and month.</param>
internal sealed record ForecastPage(OutlookChoice Choice, Outlook Tabled, Outlook Drawn)
{
    /// <summary>Like the drawn forecast, from an earlier day.</summary>
    public Outlook? DrawnEarlier { get; init; }

    /// <inheritdoc cref="OutlookFigures.Paths"/>
    public double[][][] Paths { get; init; } = [];

    public QuantityFigures? Quantities { get; init; }

    /// <summary>Why some quantities that the study lists are not shown.</summary>
    public string[] Omissions { get; init; } = [];

    public RunReport Build()
    {
        var definition = Tabled.Definition;
        var views = Choice.Views(Tabled, withRemedies: false);
        var figures = new OutlookFigures(Drawn, Choice) { Earlier = DrawnEarlier, Paths = Paths };
        string[] warnings =
        [
            .. Drawn.Warnings.Sentences(Drawn.Forecasts, withRemedies: false),
            .. Choice.Alerts,
            .. new Caveats(definition).Sentences(Tabled.Forecasts.Select(forecast => forecast.Name)).Select(note => note.Text),
        ];
        string[] reservations = [.. views.Reservations().Select(note => note.Text)];
        Exhibit[] opening =
        [
            new Paragraph(new ForecastLead(Drawn, Choice, Tabled.Forecasts[0].Record).Of(figures.Fanned)) { IsLead = true },
            .. warnings.Select(warning => new Paragraph(warning, IsWarning: true)),
            .. reservations.Select(reservation => new Paragraph(reservation)),
        ];
        var others = Choice.Briefly ? views.OthersBriefly() : views.Others();
        Section[] sections =
        [
            new("", opening),
            new("The curve ahead", [.. figures.All()]),
            new("The numbers", [.. Numbers(views)]),
            new("Other quantities", [.. Quantities?.All() ?? [], .. Omissions.Select(text => new Paragraph(text, IsWarning: true))]),
            new("The record", [.. views.Record().Select(table => new Table("record", table))]),
            new("For comparison", [.. others.Select(table => new Table("other models", table))]),
        ];
        return new(
            $"Yield curve {(Tabled.Baseline is null ? "briefing" : "scenario")}, {Caveats.LastQuote(definition)}",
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
