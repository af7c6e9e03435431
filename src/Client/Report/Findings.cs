using Grid.Client.Comparison;
using Grid.Client.Output;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Significance;

namespace Grid.Client.Report;

/// <summary>What a run found over its whole evaluation period, and what a reader must know before believing it.</summary>
internal sealed class Findings(RunRecord run, RunDefinition definition, AccuracyViews views, AccuracyTable[] tables)
{
    public IEnumerable<Exhibit> List(TestCell[] realityChecks, ComparisonViews? comparison)
    {
        string?[] warnings =
        [
            .. views.Warnings(tables).Select(note => note.Text),
            .. new DataFindings(definition).OfData(),
            run.Progress.Unconverged + run.Progress.Failed > 0 ? RunViews.Outcomes(run) : null,
        ];
        double?[] maturities = [null, .. AccuracyViews.Headline(definition.Actual().Maturities, 5)];
        var best = new Listing(
            ["months ahead", .. maturities.Select(Listing.Heading)],
            tables.Select(table =>
                (object?[])
                    [
                        $"{table.Cells[0].Horizon}",
                        .. maturities.Select(maturity =>
                            views.RankingOf(table).At(maturity).FirstOrDefault() is { } cell
                                ? $"{cell.Model} {new Rounded(cell.Ratio, 3, views.TestOf(cell)?.Mark() ?? "")}"
                                : null
                        ),
                    ]
            )
        )
        {
            Title = $"The best forecast by horizon and maturity, with its RMSPE as a ratio to that of {views.Benchmark}",
            Notes = views.Legend is { } legend ? [legend] : [],
        };
        return
        [
            .. warnings.OfType<string>().Select(warning => new Paragraph(warning, IsWarning: true)),
            .. Claims(comparison),
            .. tables.Select(table => new Paragraph(Verdict(table, realityChecks))),
            .. run.Progress.Unconverged + run.Progress.Failed > 0
                ? []
                : new[] { new Paragraph($"All {run.Progress.Fits.Done:N0} fits converged.") },
            new Table("best models", best),
        ];
    }

    private static IEnumerable<Paragraph> Claims(ComparisonViews? comparison)
    {
        if (comparison is null)
        {
            return [];
        }

        var claims = comparison.Claims.Sentences().Select((sentence, index) => $"The paper's claim {index + 1}: {sentence}");
        return claims.Append(comparison.Total).Select(text => new Paragraph(text));
    }

    /// <summary>No p-value is said to be smaller than its replications can resolve.</summary>
    private static string Chance(TestCell test)
    {
        var finest = Math.Max(0.001, test.Test == AccuracyTest.Bootstrap ? Math.Ceiling(1000.0 / test.Count) / 1000 : 0);
        return test.Outcome.PValue < finest / 2 ? $"p < {finest:F3}" : $"p = {test.Outcome.PValue:F3}";
    }

    /// <param name="check">Of the best of the ranked models.</param>
    private static string Search(TestCell? check) =>
        check?.Outcome switch
        {
            null => "",
            { PValue: double.NaN, Remark: var reason } => $" The reality check cannot tell whether that is chance ({reason}).",
            { PValue: var p } =>
                " The one-sided reality check, which allows for the search over all models, "
                    + $"finds {(p <= 0.05 ? "a" : "no")} significant gain ({Chance(check)}).",
        };

    private static string Gain(AccuracyCell cell) => cell.Ratio > 0.9995 ? "less than 0.1%" : $"{100 * (1 - cell.Ratio):F1}%";

    private bool LooksAhead(AccuracyCell cell) => definition.Study.LookAheadOf(cell.Model).Any();

    private string Verdict(AccuracyTable table, TestCell[] realityChecks)
    {
        var ahead = $"{Words.Count(table.Cells[0].Horizon, "month")} ahead";
        var ranking = views.RankingOf(table);
        var ranked = ranking.Unranked.Any() ? " that is ranked" : "";
        if (ranking.At(null).FirstOrDefault() is not { } best)
        {
            return $"{ahead}, there are too few forecasts in common with {views.Benchmark} for a ranking.";
        }

        if (!Ranking.Wins(best))
        {
            return $"{ahead}, nothing{ranked} beats {views.Benchmark} over {views.Reach(table)}.";
        }

        return $"{ahead}, {best.Model} is best over {views.Reach(table)}, with an RMSPE {Gain(best)} below that of {views.Benchmark}."
            + (definition.IsUnfair(views.Benchmark) ? $" The tests hold it against {Caveats.FairBenchmark} instead." : "")
            + Alone(best)
            + Search(Array.Find(realityChecks, cell => cell.Horizon == best.Horizon))
            + WithoutLookAhead(ranking, best);
    }

    private string Alone(AccuracyCell best)
    {
        if (views.TestOf(best) is not { Test: not AccuracyTest.ModelConfidenceSet, Outcome.PValue: >= 0 } test)
        {
            return "";
        }

        var uncorrected = test.Test != AccuracyTest.Bootstrap && !definition.Study.TestConventions().SmallSample;
        return $" Taken alone, the gain is {(test.Mark().Length >= 2 ? "" : "not ")}significant at 5% by the "
            + $"{SignificanceViews.Name(test.Test)} ({Chance(test)}{(uncorrected ? ", with no small-sample correction" : "")}).";
    }

    private string WithoutLookAhead(Ranking ranking, AccuracyCell best)
    {
        if (!LooksAhead(best))
        {
            return "";
        }

        return ranking.At(null).FirstOrDefault(cell => Ranking.Wins(cell) && !LooksAhead(cell)) is { } other
            ? $" {best.Model} looks ahead; the best forecast that does not is {other.Model}, {Gain(other)} below."
            : $" {best.Model} looks ahead, as does every forecast here that beats {views.Benchmark}.";
    }
}
