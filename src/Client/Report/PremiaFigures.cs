using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Numerics.Studies;

namespace Grid.Client.Report;

/// <summary>
/// The long yield as expected short rates and a premium, and shadow rates, for the study's first few models that price risk.
/// </summary>
internal sealed class PremiaFigures(RunQuery query)
{
    public async Task<Exhibit[]> DrawAsync()
    {
        var definition = query.Definition;
        var models = definition.Study.Models.Where(model => TermPremia.AreGivenBy(model.Spec)).Take(PremiaCharts.MostModels).ToArray();
        if (models.Length == 0)
        {
            return [];
        }

        var yields = definition.Yields;
        var maturity = yields.Maturities.LastOrDefault(months => months <= PremiaDiagnosis.TenYears, yields.Maturities[0]);
        var fits = await Task.WhenAll(models.Select(model => query.AskAsync(grain => grain.InSampleAsync(new(model.Name, yields.Last)))));
        var windows = definition.Windows();
        var premia = models.Zip(fits, (model, details) => TermPremia.Of(model, details.Fit, windows, [maturity]));
        var history = new PremiaHistory(definition, [.. premia]);
        var warnings = new PremiaWarnings(history);
        var charts = new PremiaCharts(history, warnings);
        return
        [
            new Paragraph(history.Hindsight),
            .. history.Alerts(withRemedies: false).Select(alert => new Paragraph(alert, IsWarning: true)),
            .. history.Failed.Select(failed => new Paragraph($"The fit of {failed.Model} failed: {failed.Fit.Reason}.", IsWarning: true)),
            .. warnings.Sentences(withRemedies: false).Select(warning => new Paragraph(warning, IsWarning: true)),
            .. history.Models.SelectMany(PremiaViews.NotesOf).Select(note => new Paragraph(note.Text)),
            .. charts.Decompositions(),
            .. history.Models.Length > 1 ? charts.Premium() : [],
            .. charts.ShadowRates(),
        ];
    }
}
