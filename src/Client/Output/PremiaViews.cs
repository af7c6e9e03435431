using Grid.Numerics.Estimation;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>Yields as expected short rates and term premia.</summary>
internal sealed class PremiaViews(PremiaHistory history, PremiaWarnings warnings)
{
    /// <summary>The lines after the last table: a note on a written page, which may wrap, and the prompt.</summary>
    private const int SpareLines = 3;

    private readonly Caveats _caveats = new(history.Definition);

    /// <summary>One to ten years, in months.</summary>
    public static double[] Years => [.. Enumerable.Range(1, 10).Select(years => 12.0 * years)];

    /// <summary>A date or maturity for which a model has no curve has no row.</summary>
    public Listing Long() =>
        new(
            ["model", "date", "maturity", "yield", "fitted", "expected_rate", "term_premium", "shadow_rate", "as_of", "note"],
            from model in history.Models
            let parts = model.Parts!
            from t in history.Rows
            from i in history.Columns
            where !double.IsNaN(parts.Fitted[t, i])
            let note = RowNote(model, t, i)
            select (object?[])[model.Model, Date(t), history.Maturities[i], .. Split(parts, t, i), Shadow(parts, t), history.Dates[t], note]
        )
        {
            Notes = [.. history.Models.SelectMany(NotesOf), .. CommonNotes(), .. warnings.Sentences(withRemedies: true), .. Alerts()],
        };

    /// <summary>Each model's history and its split of today's curve. The answer comes last, where it stays on the screen.</summary>
    public Listing[] Readable(Terminal terminal)
    {
        Listing[] tables = [.. history.Models.SelectMany(model => new[] { YearEnds(model), Latest(model) })];
        var hint = $"--format csv gives every {(history.IsDaily ? "day" : "month")}, and --output a briefing page.";
        tables[^1] = tables[^1] with { Notes = [.. tables[^1].Notes, .. CommonNotes(), hint, .. warnings.Sentences(withRemedies: true)] };
        var answers = Enumerable.Range(1, history.Columns.Length).Reverse().Select(SideBySide);
        var fitting = answers.FirstOrDefault(answer => !(TextTable.Height(answer, terminal.Width) + SpareLines > terminal.Height));
        return history.Columns.Length == 0 ? tables : [.. tables, fitting ?? SideBySide(1)];
    }

    /// <summary>How the model's fit ended, and how it met the data.</summary>
    public static IEnumerable<Note> NotesOf(TermPremia model)
    {
        var fit = model.Fit;
        var ending = fit.Status == FitStatus.Converged ? "converged" : $"did not converge ({fit.Reason}), and stopped";
        string[] outcome = double.IsNaN(fit.LogLikelihood)
            ? []
            : [$"The fit {ending} at a log likelihood of {new Rounded(fit.LogLikelihood, 3)}."];
        string[] findings = [.. model.Parts!.Notes.Select(note => $"{note.Finding} {note.Hint}".TrimEnd()), .. Reach(model)];
        var isWarning = fit.Status != FitStatus.Converged || findings.Length > 0;
        return Named(model, [.. outcome, .. findings]).Select(text => new Note(text, isWarning));
    }

    /// <summary>The same for a reader who will not run the model.</summary>
    public static IEnumerable<string> FindingsOf(TermPremia model)
    {
        string[] outcome = model.Fit.Status == FitStatus.Converged ? [] : ["Its estimates did not converge."];
        return Named(model, [.. outcome, .. model.Parts!.Notes.Select(note => note.Finding), .. Reach(model)]);
    }

    private static IEnumerable<string> Named(TermPremia model, string[] sentences) =>
        sentences.Length == 0 ? [] : [$"{model.Model}: {string.Join(' ', sentences)}"];

    private static IEnumerable<string> Reach(TermPremia model) =>
        model.Parts!.Fitted.Maturities.Where((_, i) => !model.Parts.Fitted.HasAny(i))
            .Take(1)
            .Select(beyond => $"It prices no bond of {Words.Tenor(beyond)} or more.");

    private static Rounded Shadow(YieldDecomposition parts, int row) => new(parts.ShadowRate?[row] ?? double.NaN, 3);

    private Listing YearEnds(TermPremia model)
    {
        var parts = model.Parts!;
        var columns = Array.FindAll(history.Columns, parts.Fitted.HasAny);
        string[] shadow = parts.ShadowRate is null ? [] : ["shadow rate"];
        return new(
            [history.IsDaily ? "day" : "month", .. columns.Select(Tenor), .. shadow],
            from t in history.Rows
            where t == history.Dates.Length - 1 || history.MonthOf(t).Year < history.MonthOf(t + 1).Year
            let row = columns.Select(i => new Rounded(parts.TermPremium(t, i), 3)).Concat(shadow.Select(_ => Shadow(parts, t)))
            select (object?[])[Date(t), .. row]
        )
        {
            Title = $"{model.Model}: term premia in percent",
            Splits = true,
        };
    }

    private Listing Latest(TermPremia model) =>
        new(
            ["maturity", "yield", "fitted", "expected rate", "term premium"],
            history.Columns.Where(model.Parts!.Fitted.HasAny).Select(i => (object?[])[Tenor(i), .. Split(model.Parts, history.Today, i)])
        )
        {
            Title = $"{model.Model} {history.When(history.Today)}, in percent",
            Notes = [.. NotesOf(model)],
        };

    /// <param name="count">How many maturities to show, evenly spread around the headline.</param>
    private Listing SideBySide(int count)
    {
        var today = history.Today;
        var stride = (history.Columns.Length + count - 1) / count;
        var columns = history.Columns.Where(i => (i - history.Headline) % stride == 0);
        IEnumerable<Rounded> Premia(int i) => history.Models.Select(model => new Rounded(model.Parts!.TermPremium(today, i), 3));
        var shadows = history.Models.Where(model => model.Parts!.ShadowRate is not null);
        var doubted = history.Models.Where(warnings.Doubts).Select(model => model.Model).ToArray();
        var caveat = _caveats.OfAll is { Length: > 0 } text ? $" ({text})" : "";
        return new(
            ["maturity", "yield", .. history.Models.Select(model => model.Model)],
            columns.Select(i => (object?[])[Tenor(i), new Rounded(history.Quoted(today, i), 3), .. Premia(i)])
        )
        {
            Title = $"The yield and each model's term premium {history.When(today)}, in percent{caveat}",
            Splits = true,
            Notes =
            [
                .. shadows.Select(model => $"The shadow rate of {model.Model} is {Shadow(model.Parts!, today)}."),
                .. Alerts(),
                .. doubted.Take(1).Select(_ => $"Do not rely on {string.Join(", ", doubted)}: see the warning above."),
            ],
        };
    }

    private object Date(int row) => history.IsDaily ? history.Dates[row] : history.MonthOf(row);

    private string Tenor(int column) => Words.Tenor(history.Maturities[column]);

    private string RowNote(TermPremia model, int row, int column)
    {
        var ofKind = KindNotes.Warning(history.Unconverted) is { } finding ? $"warning: {finding}" : null;
        string?[] parts = [_caveats.Of(model.Model), ofKind, warnings.Of(model, row, column)];
        return string.Join("; ", parts.Where(part => !string.IsNullOrEmpty(part)));
    }

    private IEnumerable<string> Alerts() => history.Alerts(withRemedies: true).Append(warnings.Disagreement).OfType<string>();

    private IEnumerable<Note> CommonNotes() =>
        _caveats.Sentences(history.Models.Select(model => model.Model)).Prepend(Note.Routine(history.Hindsight));

    private IEnumerable<Rounded> Split(YieldDecomposition parts, int row, int column)
    {
        double[] values =
        [
            history.Quoted(row, column),
            parts.Fitted[row, column],
            parts.ExpectedRate[row, column],
            parts.TermPremium(row, column),
        ];
        return values.Select(value => new Rounded(value, 3));
    }
}
