using Grid.Client.Output;
using Grid.Grains.Contracts;

namespace Grid.Client.Comparison;

/// <summary>Published figures beside replicated ones.</summary>
internal sealed class ComparisonViews(RunDefinition definition, ComparedCell[] cells)
{
    private const string Rule = "matches: within 0.02 for a ratio; for a level within 2% or the printed digits. close: within 0.05 or 5%.";

    private const string DistanceRule =
        "distance: the mean absolute difference of the comparable forecast cells that are ratios, or RMSPEs in percent.";

    private static readonly Verdict[] Verdicts = Enum.GetValues<Verdict>();

    private readonly Caveats _caveats = new(definition);

    public string Total =>
        $"Of {Words.Count(cells.Length, "published cell")}, {Count(cells, Verdict.Matches):N0} match, "
        + $"{Count(cells, Verdict.Close):N0} are close, "
        + $"{Count(cells, Verdict.Differs):N0} differ and {Count(cells, Verdict.OtherData):N0} rest on other data. "
        + $"Of those that are close or differ, {Count(cells, Cause.Explained):N0} are explained "
        + $"and {Count(cells, Cause.Unexplained):N0} are not.";

    public ClaimViews Claims => new(definition, cells);

    private Note[] Notes => [Total, Rule, .. _caveats.Sentences(cells.Select(cell => cell.Published.Model))];

    public static string Name(Verdict verdict) => Words.Of(verdict).Replace('-', ' ');

    public Listing Long() =>
        new(
            [
                "table",
                "statistic",
                "from",
                "to",
                "horizon",
                "model",
                "maturity",
                "published",
                "replicated",
                "verdict",
                "reason",
                "note",
                "cause",
            ],
            from cell in cells
            let paper = cell.Published
            select new object?[]
            {
                paper.Table,
                paper.Statistic,
                paper.Period.From,
                paper.Period.To,
                paper.Horizon,
                paper.Model,
                paper.Months ?? (object)paper.Maturity,
                paper.Value,
                new Rounded(cell.Replicated, 3),
                Name(cell.Verdict),
                cell.Reason,
                _caveats.Of(paper.Model),
                cell.Cause is { } cause ? Words.Of(cause) : null,
            }
        )
        {
            Notes = Notes,
        };

    /// <summary>Verdicts by table and by model, with the known reasons numbered under the models.</summary>
    public Listing[] Counts()
    {
        var reasons = cells.Select(cell => cell.Reason).OfType<string>().Distinct().ToList();
        string Numbers(IEnumerable<ComparedCell> group) =>
            string.Join(
                ", ",
                group.Where(cell => cell.Reason is not null).Select(cell => reasons.IndexOf(cell.Reason!) + 1).Distinct().Order()
            );
        Listing By(string heading, Func<PublishedCell, string> key, Cause[] causes) =>
            new(
                [heading, "cells", .. Verdicts.Select(Name), .. causes.Select(Words.Of), "distance", "reasons"],
                cells
                    .GroupBy(cell => key(cell.Published))
                    .Select(group =>
                        (object?[])
                            [
                                group.Key,
                                group.Count(),
                                .. Verdicts.Select(verdict => Count(group, verdict)),
                                .. causes.Select(cause => Count(group, cause)),
                                Rounded.Narrow(MeanDistance(group), ""),
                                Numbers(group),
                            ]
                    )
            )
            {
                Title = $"Published cells of {definition.Study.Published}, by {heading}",
                Splits = true,
            };
        return
        [
            By("table", cell => cell.Table, [Cause.Explained, Cause.Unexplained]),
            By("model", cell => cell.Model, [Cause.Unexplained]) with
            {
                Notes = [.. reasons.Select((reason, index) => $"{index + 1}. {reason}"), DistanceRule, .. Notes],
            },
        ];
    }

    private static double MeanDistance(IEnumerable<ComparedCell> group) =>
        group
            .Where(cell => cell.Verdict != Verdict.OtherData && cell.Published.Statistic is "rmspe_ratio" or "rmspe")
            .Select(cell => Math.Abs(cell.Replicated - cell.Published.Value))
            .DefaultIfEmpty(double.NaN)
            .Average();

    private static int Count(IEnumerable<ComparedCell> group, Verdict verdict) => group.Count(cell => cell.Verdict == verdict);

    private static int Count(IEnumerable<ComparedCell> group, Cause cause) => group.Count(cell => cell.Cause == cause);
}
