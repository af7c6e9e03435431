using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>Curves on an assumed path.</summary>
/// <param name="given">By horizon.</param>
/// <param name="outcomes">Of the models that give any.</param>
internal sealed class ScenarioViews(RunDefinition definition, GivenYield[] given, double[] maturities, ScenarioOutcome[] outcomes)
{
    private const string Meaning =
        "The path is taken as news about the factors, not as a policy that causes them. "
        + "The bands are the model's own normal ones given the path, and take the estimates as true.";

    /// <summary>The percentages of the bands that were asked for besides 50 and 90.</summary>
    public double[] Levels { get; init; } = [];

    public bool ShowsAllHorizons { get; init; }

    public bool ShowsAllMaturities { get; init; }

    public static IEnumerable<string> Sentences(ScenarioOutcome outcome) =>
        outcome.Warnings.Select(warning => $"Take care with {outcome.Model}: {warning}.");

    /// <summary>With the columns of any other forecast.</summary>
    public Listing Long()
    {
        var rows = new ForecastRows(definition, new(definition.Yields.Last, maturities, default), Levels);
        var curves =
            from outcome in outcomes
            let warning = outcome.Warnings.Length > 0 ? string.Join("; ", outcome.Warnings) : null
            from curve in outcome.Series.SelectMany(rows.Dated)
            select curve with { Warning = _ => warning };
        var listing = rows.Of(outcomes.Select(outcome => outcome.Model), curves);
        return listing with { Notes = [.. outcomes.SelectMany(Sentences), Meaning, .. listing.Notes] };
    }

    /// <summary>A table per model, at a few horizons and maturities unless the user chose them.</summary>
    public IEnumerable<Listing> Readable()
    {
        var assumed = given.Select(cell => cell.Maturity).Distinct().Take(2);
        double[] shown = ShowsAllMaturities ? maturities : [.. AccuracyViews.Headline(maturities, 4).Union(assumed).Order()];
        double[] levels = Levels.Length > 0 ? Levels : [90];
        string[] closing =
        [
            Meaning,
            "--format csv gives every horizon and maturity.",
            .. new Caveats(definition).Sentences(outcomes.Select(outcome => outcome.Model)),
        ];
        return outcomes.Select(outcome => new Listing(
            ["month", "ahead", .. shown.Select(maturity => Listing.Heading(maturity))],
            from step in outcome.Series
            where ShowsAllHorizons || OutlookViews.UsualHorizons.Contains(step.Horizon) || step.Horizon == given[^1].Horizon
            select (object?[])[step.FirstOrigin + step.Horizon, step.Horizon, .. shown.Select(maturity => Cell(step, maturity, levels))]
        )
        {
            Title =
                $"{outcome.Model} from {definition.Yields.Last} on the given path: yields in percent, "
                + $"with {string.Join(" and ", levels.Select(level => $"{level}%"))} bands",
            Notes = [.. Sentences(outcome), .. outcome == outcomes[^1] ? closing : []],
            Splits = true,
        });
    }

    private string Cell(ForecastSeries step, double maturity, double[] levels)
    {
        var (curve, i) = (step.Curves[0]!, Array.IndexOf(maturities, maturity));
        if (given.Any(cell => cell.Horizon == step.Horizon && cell.Maturity == maturity))
        {
            return $"{new Rounded(curve.Yields[i], 2)} (given)";
        }

        var bands = levels
            .Select(new YieldLaw(curve, i).Band)
            .Select(band => $" [{new Rounded(band.Lower, 2)}, {new Rounded(band.Upper, 2)}]");
        return double.IsNaN(curve.Yields[i]) ? "" : new Rounded(curve.Yields[i], 2) + string.Concat(bands);
    }
}
