using Grid.Client.Output;
using Grid.Numerics.Studies;

namespace Grid.Client.Report;

/// <summary>Figures of the premia of the first few models, each fit for a slide.</summary>
internal sealed class PremiaCharts(PremiaHistory history, PremiaWarnings warnings)
{
    /// <summary>It leaves a colour for the data.</summary>
    public const int MostModels = Chart.MostSeries - 1;

    private const int RecentYears = 3;
    private const string Points = "percentage points";

    private readonly TermPremia[] _models =
    [
        .. history.Models.Where(model => model.Parts!.Fitted.HasAny(history.Headline)).Take(MostModels),
    ];

    /// <summary>A slide is dated by its calendar's last quotes, and days run on beyond the months.</summary>
    private readonly Slide _slide = new(
        history.IsDaily
            ? history.Definition with { Calendar = history.Definition.Dates() with { Dates = [history.Dates[^1]], IsDaily = true } }
            : history.Definition
    );

    private string Tenor => history.HeadlineTenor;

    public IEnumerable<Figure> Premium() =>
        _models.Take(1).Select(_ =>
            _slide.Of(
                "term premia",
                $"The {Tenor} term premium",
                ByModel(history.Rows),
                $"The {Tenor} term premium by model.{(_models.Length > 1 ? " The gaps show how much of it is the model's doing." : "")}"
            )
        );

    /// <summary>None if the whole history is hardly longer.</summary>
    public IEnumerable<Figure> RecentPremium()
    {
        var recent = history.Rows.Where(row => history.Dates[row] >= history.Dates[^1].AddYears(-RecentYears)).ToArray();
        if (_models.Length > 0 && history.Dates[0] < history.Dates[^1].AddYears(-2 * RecentYears))
        {
            var title = $"The {Tenor} term premium over the last {RecentYears} years";
            var caption = $"The {Tenor} term premium by model, since {history.DateOf(recent[0])}.";
            yield return _slide.Of("recent term premia", title, ByModel(recent), caption);
        }
    }

    /// <summary>A single maturity has no curve.</summary>
    public IEnumerable<Figure> ByMaturity()
    {
        if (history.Columns.Length > 1)
        {
            var chart = new Chart("maturity (years)", Points);
            foreach (var model in _models)
            {
                var points = history.Columns.Select(i => (history.Maturities[i] / 12, model.Parts!.TermPremium(history.Today, i)));
                chart.Line(warnings.Label(model), points).Dots(points);
            }

            var caption = $"Each model's term premium {history.When(history.Today)}.";
            yield return _slide.Of("premia by maturity", "Term premia by maturity", chart, caption);
        }
    }

    public IEnumerable<Figure> Decompositions() =>
        _models.Select(model =>
            _slide.Of(
                $"decomposition {model.Model}",
                $"The {Tenor} yield and expected rate: {warnings.Label(model)}",
                Chart
                    .OverTime("percent")
                    .Line("fitted yield", Path(history.Rows, row => model.Parts!.Fitted[row, history.Headline]))
                    .Line("expected rate", Path(history.Rows, row => model.Parts!.ExpectedRate[row, history.Headline]))
                    .Line("term premium", Path(history.Rows, row => history.Premium(model, row))),
                $"The {Tenor} yield of {model.Model}, as the sum of the expected short rate and the term premium."
            )
        );

    public IEnumerable<Figure> ShadowRates()
    {
        if (history.Models.Where(model => model.Parts!.ShadowRate is not null).Take(MostModels).ToArray() is [_, ..] models)
        {
            var yields = history.Yields;
            var chart = models
                .Aggregate(
                    Chart.OverTime("percent"),
                    (drawn, model) => drawn.Line(warnings.Label(model), Path(history.Rows, row => model.Parts!.ShadowRate![row]))
                )
                .Line($"{Words.Tenor(yields.Maturities[0])} yield", Path(history.Rows, row => yields[row, 0]));
            const string Caption = "The shadow rate: where the short rate would be without its lower bound.";
            yield return _slide.Of("shadow rate", "The shadow rate", chart, Caption);
        }
    }

    private Chart ByModel(IEnumerable<int> rows) =>
        _models.Aggregate(
            Chart.OverTime(Points),
            (chart, model) => chart.Line(warnings.Label(model), Path(rows, row => history.Premium(model, row)))
        );

    private IEnumerable<(double X, double Y)> Path(IEnumerable<int> rows, Func<int, double> value) =>
        rows.Select(row => (history.Dates[row].Year + history.Dates[row].DayOfYear / 366.0, value(row)));
}
