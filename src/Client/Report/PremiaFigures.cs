using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Report;

/// <summary>
/// The long yield as expected short rates and a premium, and shadow rates, for the study's first few models that price risk.
/// </summary>
internal sealed class PremiaFigures(RunQuery query)
{
    private const int MostModels = 6;
    private const double TenYears = 120;

    private readonly YieldPanel _yields = query.Definition.Yields;

    /// <summary>The panel's longest maturity up to ten years.</summary>
    private int Column => Math.Max(0, Array.FindLastIndex(_yields.Maturities, maturity => maturity <= TenYears));

    private string Maturity => $"{Listing.Display(_yields.Maturities[Column])}-month";

    public async Task<Exhibit[]> DrawAsync()
    {
        var models = query.Definition.Study.Models.Where(model => TermPremia.AreGivenBy(model.Spec)).Take(MostModels).ToArray();
        if (models.Length == 0)
        {
            return [];
        }

        var fits = await Task.WhenAll(models.Select(model => query.AskAsync(grain => grain.InSampleAsync(new(model.Name, _yields.Last)))));
        var windows = query.Definition.Windows();
        var all = models.Zip(fits, (model, details) => TermPremia.Of(model, details.Fit, windows, [_yields.Maturities[Column]])).ToArray();
        var premia = Array.FindAll(all, model => model.Parts is not null);
        var priced = Array.FindAll(premia, model => model.Parts!.Fitted.HasAny(0));
        return
        [
            new Paragraph(new PremiaViews(query.Definition, premia).Hindsight),
            .. all.Except(premia)
                .Select(failed => new Paragraph($"The fit of {failed.Model} failed: {failed.Fit.Reason}.", IsWarning: true)),
            .. premia.SelectMany(PremiaViews.NotesOf).Select(note => new Paragraph(note)),
            .. priced.Select(Decomposition),
            .. Comparison(priced),
            .. ShadowRates(Array.FindAll(premia, model => model.Parts!.ShadowRate is not null)),
        ];
    }

    private IEnumerable<double> Premium(TermPremia model) =>
        Enumerable.Range(0, _yields.Months).Select(t => model.Parts!.TermPremium(t, 0));

    private Figure Decomposition(TermPremia model) =>
        new(
            $"decomposition {model.Model}",
            $"The {Maturity} yield of {model.Model}, as the sum of the expected short rate and the term premium.",
            Chart
                .OverTime("percent")
                .Path("fitted yield", _yields.First, model.Parts!.Fitted.Column(0))
                .Path("expected rate", _yields.First, model.Parts.ExpectedRate.Column(0))
                .Path("term premium", _yields.First, Premium(model))
        );

    private IEnumerable<Figure> Comparison(TermPremia[] models)
    {
        if (models.Length > 1)
        {
            var chart = models.Aggregate(
                Chart.OverTime("percent"),
                (drawn, model) => drawn.Path(model.Model, _yields.First, Premium(model))
            );
            yield return new(
                "term premia",
                $"The {Maturity} term premium by model. The gaps show how much of it is the model's doing.",
                chart
            );
        }
    }

    private IEnumerable<Figure> ShadowRates(TermPremia[] models)
    {
        if (models.Length > 0)
        {
            var chart = models
                .Aggregate(Chart.OverTime("percent"), (drawn, model) => drawn.Path(model.Model, _yields.First, model.Parts!.ShadowRate!))
                .Path($"{Listing.Display(_yields.Maturities[0])}-month yield", _yields.First, _yields.Column(0));
            yield return new("shadow rate", "The shadow rate: where the short rate would be without its lower bound.", chart);
        }
    }
}
