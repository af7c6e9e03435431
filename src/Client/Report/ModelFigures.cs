using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Report;

/// <summary>Figures from fits to the whole sample. Each takes the study's first few models that have what it shows.</summary>
internal sealed class ModelFigures(RunQuery query)
{
    private readonly YieldPanel _yields = query.Definition.Yields;
    private readonly NamedModel[] _models = Array.FindAll(query.Definition.Study.Models, model =>
        ModelFamilies.Of(model.Spec).CurveOf(model.Spec) is not null
    );

    public async Task<Exhibit[]> DrawAsync()
    {
        var curves = await FitAsync(_models.DistinctBy(model => model.Spec.Curve), 6);
        var decays = await FitAsync(
            _models
                .Where(model => model.Spec.DecayKind is DecayKind.TimeVarying or DecayKind.Monthly)
                .DistinctBy(model => (model.Spec.Filter, model.Spec.DecayRange)),
            2
        );
        var shocks = await FitAsync(_models.Where(model => model.Spec.Volatility == Volatility.Garch), 2);
        var regimes = await FitAsync(_models.Where(model => model.Spec.Mean == FactorMean.MarkovSwitching), 2);
        return
        [
            .. curves.Select(Loadings),
            .. curves.Take(1).SelectMany(main => Factors(main).Prepend(FittedCurves(main))),
            .. Paths(
                "decay",
                "The decay over time. A higher decay puts the curvature's peak at a shorter maturity.",
                "decay (per month)",
                decays,
                fit => fit.Path("decay").Filtered
            ),
            .. Paths(
                "garch volatility",
                "The standard deviation of the common GARCH shock, at the maturity that it moves most.",
                "percentage points",
                shocks,
                fit =>
                    fit.Path("shock.variance")
                        .Filtered.Select(variance =>
                            Math.Sqrt(variance) * fit.Details.Fit.Shock!.Loadings.Where(double.IsFinite).Max(Math.Abs)
                        )
            ),
            .. Paths(
                "regimes",
                "The smoothed probability of the second regime, in which the slope factor's mean is higher: a flatter curve.",
                "probability",
                regimes,
                fit => fit.Path("regime2.probability").Smoothed
            ),
            .. regimes.Select(fit =>
                RegimeFigures.AverageCurves(fit.Model.Name, fit.Details, _yields, fit.Path("regime2.probability").Smoothed)
            ),
            .. curves.Select(Correlations),
        ];
    }

    private async Task<Fitted[]> FitAsync(IEnumerable<NamedModel> models, int most) =>
        Array.FindAll(
            await Task.WhenAll(
                models
                    .Take(most)
                    .Select(async model => new Fitted(
                        model,
                        await query.AskAsync(grain => grain.InSampleAsync(new(model.Name, _yields.Last)))
                    ))
            ),
            fit => fit.Details.Fit.Status != FitStatus.Failed
        );

    private Table Correlations(Fitted fit) =>
        new(
            $"factor correlations {Words.Of(fit.Model.Spec.Curve)}",
            CorrelationViews.OfFactors(fit.Details, _yields) with
            {
                Title = $"Correlations of the factors of {fit.Model.Name} with each other, and with their proxies in the yields",
            }
        );

    private double[] Grid() => [.. Enumerable.Range(0, 121).Select(step => _yields.Maturities[^1] * step / 120)];

    private Figure Loadings(Fitted fit)
    {
        var decays =
            fit.Details.Fit.Decays.Length > 0
                ? fit.Details.Fit.Decays
                : [.. fit.Family.DecayNames.Select(name => fit.Path(name).Filtered.Where(double.IsFinite).Median())];
        var kind = $"{(fit.Details.Fit.Decays.Length > 0 ? "" : "median ")}decay{(decays.Length > 1 ? "s" : "")}";
        return new(
            $"loadings {Words.Of(fit.Model.Spec.Curve)}",
            $"The loadings of {fit.Model.Name}, at its {kind} of {string.Join(" and ", decays.Select(decay => $"{decay:F4}"))} per month.",
            fit.Family.Loadings(decays, Grid())
                .Zip(fit.Family.Terms)
                .Aggregate(new Chart("maturity (months)", "loading (points per unit of the factor)"), (chart, term) =>
                    chart.Line(term.Second.Name, Grid().Zip(term.First))
                )
        );
    }

    private Figure FittedCurves(Fitted fit)
    {
        var months = _yields
            .Period.Months()
            .Where(month => double.IsFinite(fit.Details.Paths[0].Filtered[month - _yields.First]))
            .ToArray();
        double Factor(int index, Month month) => fit.Details.Paths[index].Filtered[month - _yields.First];
        (string Why, Month Month)[] chosen =
        [
            ("highest", months.MaxBy(month => Factor(0, month))),
            ("steepest", months.MinBy(month => Factor(1, month))),
            ("least steep", months.MaxBy(month => Factor(1, month))),
            ("last", months[^1]),
        ];
        var chart = new Chart("maturity (months)", "yield (percent)");
        foreach (var (why, month) in chosen.DistinctBy(entry => entry.Month))
        {
            var decays = fit.Model.Spec.DecayKind is DecayKind.Fixed or DecayKind.Estimated
                ? fit.Details.Fit.Decays
                : [.. fit.Family.DecayNames.Select(name => fit.Path(name).Filtered[month - _yields.First])];
            var curve = fit.Family.Yields(
                [.. Enumerable.Range(0, fit.Family.Factors).Select(index => Factor(index, month))],
                decays,
                Grid()
            );
            chart.Line($"{month} ({why})", Grid().Zip(curve)).Dots(_yields.Maturities.Zip(_yields.Row(month).ToArray()));
        }

        return new("fitted curves", $"The curves of {fit.Model.Name} (lines) and the yields (dots) in chosen months.", chart);
    }

    private IEnumerable<Figure> Factors(Fitted fit) =>
        SummaryViews
            .Proxies(_yields)
            .Take(fit.Family.Factors)
            .Select(
                (proxy, index) =>
                    new Figure(
                        $"factor {proxy.Name}",
                        $"The {proxy.Name} factor of {fit.Model.Name} against its proxy in the yields, {ProxyFormulas()[index]}.",
                        Chart
                            .OverTime("percent")
                            .Path(fit.Model.Name, _yields.First, fit.Path((string)proxy.Name).Filtered)
                            .Path("proxy", _yields.First, proxy.Values)
                    )
            );

    private string[] ProxyFormulas()
    {
        var y = Array.ConvertAll(FactorProxies.Among(_yields.Maturities), months => $"y({months:0.##})");
        return [y[2], $"{y[0]} - {y[2]}", $"2{y[1]} - {y[2]} - {y[0]}"];
    }

    private Figure[] Paths(string name, string caption, string unit, Fitted[] fits, Func<Fitted, IEnumerable<double>> path) =>
        fits.Length == 0
            ? []
            :
            [
                new(
                    name,
                    caption,
                    fits.Aggregate(Chart.OverTime(unit), (chart, fit) => chart.Path(fit.Model.Name, _yields.First, path(fit)))
                ),
            ];

    private sealed record Fitted(NamedModel Model, InSampleFit Details)
    {
        public CurveFamily Family => CurveFamily.Of(Model.Spec.Curve)!;

        public StatePath Path(string name) => Details.Paths.First(path => path.Name == name);
    }
}
