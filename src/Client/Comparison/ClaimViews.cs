using Grid.Client.Output;
using Grid.Grains.Contracts;

namespace Grid.Client.Comparison;

/// <summary>A paper's claims, and whether a run bears them out.</summary>
internal sealed class ClaimViews(RunDefinition definition, ComparedCell[] cells)
{
    private readonly JudgedClaim[] _claims = Claim.Judge(
        definition.Study.Published!,
        cells,
        model => definition.Study.LookAheadOf(model).Any()
    );

    public Listing Long() =>
        new(
            ["claim", "verdict", "measure", "published", "replicated", "remark", "note"],
            _claims.Select(judged =>
                new object?[]
                {
                    judged.Claim.Statement,
                    judged.Verdict,
                    judged.Claim.Measure,
                    new Rounded(judged.Published, 3),
                    new Rounded(judged.Replicated, 3),
                    judged.Claim.Remark,
                    new Caveats(definition).OfAll,
                }
            )
        );

    /// <summary>The verdicts by number, with the claims spelt out below them, where text can wrap.</summary>
    public Listing Short() =>
        new(
            ["claim", "verdict", "published", "replicated"],
            _claims.Select(
                (judged, index) => new object?[]
                {
                    $"{index + 1}",
                    judged.Verdict,
                    new Rounded(judged.Published, 3),
                    new Rounded(judged.Replicated, 3),
                }
            )
        )
        {
            Title = $"The claims of {definition.Study.Published}",
            Notes = [.. _claims.Select((judged, index) => $"{index + 1}. {judged.Claim.Statement} {Test(judged.Claim)}.{Remark(judged)}")],
        };

    public IEnumerable<string> Sentences() =>
        _claims.Select(judged =>
        {
            var here = double.IsNaN(judged.Replicated)
                ? "this run lacks its cells or its data"
                : $"{new Rounded(judged.Replicated, 3)} here";
            return $"{judged.Claim.Statement} Verdict: {judged.Verdict}. {Test(judged.Claim)}: "
                + $"{new Rounded(judged.Published, 3)} in the paper, and {here}.{Remark(judged)}";
        });

    private static string Test(Claim claim) => $"It counts as holding if {claim.Measure}";

    private static string Remark(JudgedClaim judged) => judged.Claim.Remark is { } remark ? $" {remark}" : "";
}
