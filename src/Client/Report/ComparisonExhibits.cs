using Grid.Client.Comparison;

namespace Grid.Client.Report;

/// <summary>A paper's published cells against the run's, as a figure and as counts.</summary>
internal static class ComparisonExhibits
{
    public static IEnumerable<Exhibit> Of(ComparisonViews views, ComparedCell[] cells)
    {
        var comparable = cells
            .Where(cell => cell.Verdict != Verdict.OtherData && cell.Published.Statistic is "rmspe_ratio" or "rmspe")
            .ToArray();
        var shown = Array.FindAll(comparable, cell => Math.Max(cell.Published.Value, cell.Replicated) < 3);
        if (shown.Length > 0)
        {
            var (unit, least, most) = (
                shown[0].Published.IsRatio ? "RMSPE ratio" : "RMSPE (percent)",
                shown.Min(cell => Math.Min(cell.Published.Value, cell.Replicated)),
                shown.Max(cell => Math.Max(cell.Published.Value, cell.Replicated))
            );
            yield return new Figure(
                "published against replicated",
                "Each dot is a cell of the paper's forecast tables; on the line the two agree."
                    + (
                        shown.Length < comparable.Length
                            ? $" {Words.Count(comparable.Length - shown.Length, "cell")} above 3 are not drawn."
                            : ""
                    ),
                new Chart($"published {unit}", $"replicated {unit}")
                    .Dots(shown.Select(cell => (cell.Published.Value, cell.Replicated)), opacity: 70)
                    .Guide(least, least, most, most)
            );
        }

        var counts = views.Counts();
        yield return new Table("claims", views.Claims.Short(), views.Claims.Long());
        yield return new Table("comparison by table", counts[0], views.Long());
        yield return new Table("comparison by model", counts[1]);
    }
}
