using Grid.Client.Comparison;
using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Significance;
using Grid.Numerics.Studies;

namespace Grid.Client.Report;

/// <summary>Gathers a run's results into the sections of its report.</summary>
internal sealed class ReportBuilder(RunQuery query)
{
    private readonly RunDefinition _definition = query.Definition;
    private readonly Study _study = query.Definition.Study;

    public async Task<RunReport> BuildAsync()
    {
        var byPeriod = new List<(AccuracyViews Views, AccuracyTable[] Tables)>();
        foreach (var period in _study.Periods())
        {
            byPeriod.Add(await query.TablesAsync(period));
        }

        var (views, tables) = byPeriod[0];
        var compared = _study.Published is null ? [] : await new Comparer(query).CompareAsync();
        var comparison = compared.Length == 0 ? null : new ComparisonViews(_definition, compared);
        var series = await query.SeriesAsync(_study.Names()).ToArrayAsync();
        var forecasts = new ForecastFigures(_definition, series, tables);
        var reality = _study.Horizons.Select(horizon => RealityCheck(series, horizon)).OfType<TestCell>().ToArray();
        var findings = new Findings(query.Run, _definition, views, tables).List(reality, comparison);
        var weights = await query.CombinedAsync(forecasts.Weighed().Select(spec => spec.Name)).ToArrayAsync();
        Section[] sections =
        [
            new("Findings", [.. findings, .. TrustFindings.Of(_definition, series, tables)]),
            new("Sweeps", [.. (await query.SweepsAsync(views, tables, null)).SelectMany(sweep => new SweepExhibits(sweep).All())]),
            new(
                "Forecast accuracy",
                [
                    .. byPeriod.SelectMany(Accuracy),
                    .. tables.Select(table => Bands(views, table)),
                    .. forecasts.Calibration(),
                ]
            ),
            new("Other quantities", await QuantitiesAsync().ToArrayAsync()),
            new(
                "Forecasts over time",
                [
                    .. forecasts.CumulativeErrors(),
                    .. forecasts.FirstRanks(),
                    .. await RankFigures.DrawAsync(query),
                    .. forecasts.Weights(weights),
                    .. await forecasts.FanAsync(),
                ]
            ),
            new("Data", [.. DataFigures.Of(_definition)]),
            new("Models in sample", await new ModelFigures(query).DrawAsync()),
            new("Term premia", await new PremiaFigures(query).DrawAsync()),
            new("Published against replicated", comparison is null ? [] : [.. ComparisonExhibits.Of(comparison, compared)]),
            new("Provenance", Provenance.Of(query.Run, _definition)),
        ];
        return new(
            $"Run {query.Run.Name}",
            $"{_study.Title}. {Words.Entrants(_study)} on yields from {_definition.Yields.First} to {Caveats.LastQuote(_definition)}.",
            _study.Horizons,
            [.. _study.Periods().Select(period => period is { } part ? $"{part.From} to {part.To}" : "whole period")],
            Array.FindAll(sections, section => section.Exhibits.Length > 0),
            new Caveats(_definition).OfAll
        );
    }

    private Table Bands(AccuracyViews views, AccuracyTable table)
    {
        var (leading, omission) = SweepViews.Leading(_study, table, views.Benchmark);
        var scores = views.Bands(leading);
        Note[] notes = [.. scores.Notes, .. omission, .. views.Warnings([table])];
        return new("bands", scores with { Notes = notes }) { Horizon = table.Cells[0].Horizon };
    }

    /// <summary>Those that the study lists, each at the horizons that the run can give it.</summary>
    private async IAsyncEnumerable<Exhibit> QuantitiesAsync()
    {
        foreach (var quantity in QuantityNotes.Listed(_definition))
        {
            var (derived, fault) = (new DerivedResults(query, quantity), QuantityNotes.Fault(quantity, _definition));
            if (fault is null && derived.Horizons.Length > 0)
            {
                var (views, tables) = await (query with { Derived = derived }).TablesAsync(targets: null);
                var briers = quantity.Threshold is { } threshold ? await derived.BriersAsync(threshold, null, _study.Benchmark) : [];
                var further = new DerivedViews(_definition, views, quantity, quantity.Threshold, briers);
                foreach (var table in tables)
                {
                    var (leading, left) = SweepViews.Leading(_study, table, views.Benchmark);
                    var shown = further.OfQuantity([leading]);
                    var data = VariantColumns.AddTo(further.Long([table], withBriers: briers.Count > 0), _study);
                    yield return new Table($"quantity {quantity.Name}", shown with { Notes = [.. left, .. shown.Notes] }, data)
                    {
                        Horizon = table.Cells[0].Horizon,
                    };
                }
            }

            if ((fault ?? derived.Lack) is { } omission)
            {
                yield return new Paragraph(omission, IsWarning: true);
            }
        }
    }

    private TestCell? RealityCheck(ForecastSeries[] all, int horizon)
    {
        var series = all.Where(model => model.Horizon == horizon).Select(_study.Counted).ToArray();
        return _definition.TestsOf(series, _study.Benchmark, null, _study.SoundConventions()).CheckRanking();
    }

    private IEnumerable<Exhibit> Accuracy((AccuracyViews Views, AccuracyTable[] Tables) period, int index) =>
        from table in period.Tables
        let shown = SweepViews.Leading(_study, table, period.Views.Benchmark)
        select new Table(
            $"rmspe {_study.Periods()[index]}",
            period.Views.Wide(shown.Table) with
            {
                Notes = ["Darker cells rank higher in their column.", .. shown.Omission, .. period.Views.Notes([table])],
            },
            VariantColumns.AddTo(period.Views.Long([table]), _study)
        )
        {
            Horizon = table.Cells[0].Horizon,
            Period = index,
            Ranked = Array.ConvertAll(period.Views.Rows(shown.Table, null), row =>
                (double[])[double.NaN, double.NaN, .. row.Select(cell => cell.RankedRatio)]
            ),
        };
}
