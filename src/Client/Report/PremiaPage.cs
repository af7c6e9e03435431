using Grid.Client.Output;
using Grid.Numerics.Studies;

namespace Grid.Client.Report;

/// <summary>A briefing on today's premia, for readers who will not run the command.</summary>
internal sealed class PremiaPage(PremiaHistory history, PremiaWarnings warnings)
{
    private const string Meaning =
        "A model splits a yield into the average short rate expected over the bond's life and a term premium, the reward for holding it.";

    private readonly int _today = history.Today;

    public RunReport Report()
    {
        var charts = new PremiaCharts(history, warnings);
        var caveats = new Caveats(history.Definition);
        string?[] alerts =
        [
            .. caveats.Sentences(models: []).Select(note => note.Text),
            .. history.Alerts(withRemedies: false),
            warnings.Disagreement,
            .. warnings.Sentences(withRemedies: false),
            .. history.Failed.Select(failed => $"{failed.Model} could not be estimated on these data."),
        ];
        var notes = history.Models.SelectMany(PremiaViews.FindingsOf).Prepend(history.Hindsight);
        Exhibit[] exhibits =
        [
            new Paragraph(Lead()) { IsLead = true },
            .. alerts.OfType<string>().Select(alert => new Paragraph(alert, IsWarning: true)),
            new Table("premia today", Decomposition()),
            .. charts.Premium(),
            .. charts.RecentPremium(),
            .. charts.ByMaturity(),
            .. charts.ShadowRates(),
            .. charts.Decompositions(),
            .. notes.Select(note => new Paragraph(note)),
        ];
        var caveat = $"{caveats.OfAll}; {KindNotes.Warning(history.Unconverted)}".Trim(';', ' ');
        return new($"Term premia {history.When(_today)}", history.Definition.Study.Title, [], [], [new("", exhibits)], caveat);
    }

    private static string Join(IEnumerable<string> parts) =>
        parts.ToArray() is [_, .., var last] all ? $"{string.Join(", ", all[..^1])} and {last}" : string.Concat(parts);

    /// <summary>The premium and its latest move, by the models that no warning puts in doubt.</summary>
    private string Lead()
    {
        var sound = Array.FindAll(history.Current, model => !warnings.Doubts(model));
        if (sound.Length == 0)
        {
            return $"No model gives a reliable {history.HeadlineTenor} term premium {history.When(_today)}.";
        }

        string Unit(TermPremia model) => model == sound[0] ? " percentage points" : "";
        var levels = sound.Select(model => $"{history.Premium(model, _today):F2}{Unit(model)} by {model.Model}");
        var yield = history.Quoted(_today, history.Headline);
        var level = $"The {history.HeadlineTenor} term premium {history.When(_today)} is {Join(levels)}"
            + (double.IsNaN(yield) ? "." : $", within a yield of {yield:F2}%.");
        var before = history.Rows.Take(_today).LastOrDefault(row => sound.All(model => double.IsFinite(history.Premium(model, row))), -1);
        return before < 0 ? level : $"{level} Since {history.DateOf(before)} it is {Join(sound.Select(model => Move(model, before)))}.";
    }

    private string Move(TermPremia model, int before)
    {
        var change = (int)Math.Round(100 * (history.Premium(model, _today) - history.Premium(model, before)));
        var move = change == 0 ? "unchanged" : $"{(change > 0 ? "up" : "down")} {Words.Count(Math.Abs(change), "basis point")}";
        return $"{move} by {model.Model}";
    }

    private Listing Decomposition()
    {
        IEnumerable<double> Values(int i) =>
            history
                .Models.SelectMany(model => new[] { model.Parts!.ExpectedRate[_today, i], model.Parts.TermPremium(_today, i) })
                .Prepend(history.Quoted(_today, i));
        object?[] Row(int i) => [Words.Tenor(history.Maturities[i]), .. Values(i).Select(value => new Rounded(value, 2))];
        var headings = history.Models.Select(warnings.Label).SelectMany(name => new[] { $"{name} expected rate", $"{name} premium" });
        return new(["maturity", "yield", .. headings], history.Columns.Select(Row))
        {
            Title = $"The curve {history.When(_today)}, in percent",
            Notes =
            [
                $"{Meaning} The two add up to the model's fitted yield, which can differ from the quoted one.",
                .. from model in history.Models
                where model.Parts!.ShadowRate is not null
                select $"The shadow rate of {model.Model} is {model.Parts!.ShadowRate![_today]:F2}%.",
            ],
        };
    }
}
