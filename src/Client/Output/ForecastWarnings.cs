using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>What is wrong and why, for any reader, and what to do about it, for whoever runs the command.</summary>
internal sealed record Caution(string Finding, string? Remedy = null)
{
    public override string ToString() => Remedy is null ? Finding : $"{Finding} {Remedy}";
}

/// <summary>The words for why a forecast from the last month should not be believed, or is missing, and what to do about it.</summary>
/// <param name="forecasts">With the members of any combination among them.</param>
internal sealed class ForecastWarnings(Study study, StudyWindows windows, double[] maturities, LatestForecast[] forecasts)
{
    private readonly ForecastDiagnosis _diagnosis = new(windows, maturities);

    /// <summary>If the forecasts are scenarios, which answer for an assumed path and so have warnings of their own.</summary>
    public ScenarioOutcome[] Scenarios { get; init; } = [];

    /// <summary>Those of the scenarios' baselines, which a scenario takes over unless it has its own.</summary>
    public ForecastWarnings? OfBaseline { get; init; }

    private Month Origin => windows.Yields.Last;

    /// <inheritdoc cref="ForecastDiagnosis.Today"/>
    public double Today(double maturity) => _diagnosis.Today(maturity);

    /// <summary>The warning for one forecast, or null. Its words are the same wherever the trouble is the same.</summary>
    public Caution? Of(ForecastSeries series, int maturity)
    {
        if (ScenarioOf(series.Model) is { } scenario)
        {
            var free = OfBaseline!.Of(series.Model, series.Horizon, maturities[maturity]);
            return ScenarioNotes.Warning(scenario) ?? (free is null ? null : After("without the path", free));
        }

        var forecast = forecasts.First(candidate => candidate.Name == series.Model);
        var step = Array.FindIndex(forecast.Series, own => own.Horizon == series.Horizon);
        if (SpecOf(series.Model) is { } spec)
        {
            return _diagnosis.Of(spec, forecast, step, maturity) is { } found ? Explain(found, spec) : null;
        }

        var members = study.Combinations.First(combination => combination.Name == series.Model).Members;
        var suspect = forecasts.Where(member => members.Contains(member.Name) && Of(member.Series[step], maturity) is not null);
        var isThere = series.Curves[0]?.Yields[maturity] is not (null or double.NaN);
        return isThere && suspect.Select(member => member.Name).ToArray() is [_, ..] names
            ? new($"it averages {string.Join(", ", names)}, which has a warning.", "Take that out of its members.")
            : null;
    }

    /// <summary>For some of the models, a sentence for each kind of warning, missing forecast and troubled fit.</summary>
    public IEnumerable<string> Sentences(IEnumerable<LatestForecast> shown, bool withRemedies = true) =>
        from forecast in shown
        from caution in Warned(forecast).Concat(Missing(forecast))
        select withRemedies ? caution.ToString() : caution.Finding;

    private static string List(IEnumerable<double> maturities) =>
        maturities.Distinct().Order().ToArray() is { Length: > 4 } many
            ? $"{many.Length} maturities from {Words.Tenor(many[0])} to {Words.Tenor(many[^1])}"
            : string.Join(", ", maturities.Distinct().Order().Select(Words.Tenor));

    private static Caution After(string opening, Caution caution) => caution with { Finding = $"{opening}: {caution.Finding}" };

    private Caution? Of(string model, int horizon, double maturity) =>
        Of(forecasts.First(own => own.Name == model).Series.First(step => step.Horizon == horizon), Array.IndexOf(maturities, maturity));

    private IEnumerable<Caution> Warned(LatestForecast forecast) =>
        from series in forecast.Series
        from maturity in maturities.Index()
        group (series.Horizon, Maturity: maturity.Item) by Of(series, maturity.Index) into same
        where same.Key is not null
        let reach = $" at {List(same.Select(cell => cell.Maturity))}, from {Words.Tenor(same.Min(cell => cell.Horizon))} ahead"
        select After($"Warning for {forecast.Name}{(ScenarioOf(forecast.Name) is null ? reach : "")}", same.Key);

    private IEnumerable<Caution> Missing(LatestForecast forecast)
    {
        if (Array.Find(forecast.Fits, fit => fit.Status != FitStatus.Converged) is { } troubled)
        {
            var outcome = troubled.Status == FitStatus.Failed ? "failed" : "did not converge";
            yield return new($"The fit of {forecast.Name} {outcome}: {troubled.Reason}.");
        }
        else if (forecast.Series.Any(series => series.Curves[0] is null))
        {
            var start = study.FirstOrigin + study.Combinations.First(combination => combination.Name == forecast.Name).WarmUp;
            yield return start > Origin
                ? new($"{forecast.Name} has no forecast, since its warm-up lasts until {start}.", "Shorten its warm_up.")
                : new($"{forecast.Name} has no forecast, since the fit of one of its members failed.");
        }

        bool IsEmpty(int i) => forecast.Series.Any(series => series.Curves[0] is { } curve && double.IsNaN(curve.Yields[i]));
        foreach (var same in maturities.Where((_, i) => IsEmpty(i)).GroupBy(maturity => WhyMissing(SpecOf(forecast.Name), maturity)))
        {
            yield return After($"{forecast.Name} has no forecast at {List(same)}", same.Key);
        }
    }

    private ModelSpec? SpecOf(string name) => Array.Find(study.Models, model => model.Name == name)?.Spec;

    private ScenarioOutcome? ScenarioOf(string name) => Array.Find(Scenarios, scenario => scenario.Model == name);

    private Caution WhyMissing(ModelSpec? spec, double maturity) =>
        spec is null
            ? new("one of its members has none there.")
            : _diagnosis.WhyMissing(spec, maturity) switch
            {
                Absence.NotInFile => new($"{spec.File} lacks some or all of these horizons from the origin {Origin}."),
                Absence.NotFitted => new("it has no curve, and forecasts only the maturities that it is fitted to."),
                Absence.BeyondCurve => new("its curve does not reach that far."),
                Absence.NoYieldAtOrigin =>
                    new($"the yield of {Origin} is missing there.", "Fill it in, or end the sample earlier with --to."),
                _ => new("that yield has too short a history."),
            };

    private string Signs(Symptoms symptoms)
    {
        var (low, high) = _diagnosis.Range;
        (Symptoms Symptom, string Words)[] all =
        [
            (Symptoms.Explosive, "its estimated dynamics are explosive"),
            (Symptoms.FarOutsideSample, $"it lies far outside the sample's yields, {low:F2} to {high:F2}"),
            (Symptoms.FarFromToday, "in one month it moves much further from today's yield than that has lately moved"),
        ];
        return string.Join(", and ", all.Where(sign => symptoms.HasFlag(sign.Symptom)).Select(sign => sign.Words));
    }

    private Caution Explain(Suspicion found, ModelSpec spec)
    {
        Caution cause = found.Cause switch
        {
            Cause.SuppliedFile => new(
                $"It comes from {spec.File}.",
                "Check that the file is in percent, and that its origins are the months in which the forecasts were made."
            ),
            Cause.MacroOutlier => new(
                $"A macro factor lay {found.Outlier.Size:F0} standard deviations from its mean in {found.Outlier.Month}.",
                (study.Macro.ReplaceOutliers ? "Use" : "Set replace_outliers = true under [macro], or use")
                    + " a model without macro_factors."
            ),
            Cause.ExplosiveDynamics => new(
                "They carry the window's last trend on for ever.",
                "Use a longer window, dynamics = \"random-walk\", or family = \"adaptive\"."
            ),
            Cause.CurveMissesToday => new("Its curve misses today's yield.", "Set anchor = true."),
            _ => new("Its estimates do not suit today's curve.", "Use a shorter window, or family = \"adaptive\"."),
        };
        return cause with { Finding = $"{Signs(found.Symptoms)}. {cause.Finding}" };
    }
}
