using Grid.Client.Comparison;
using Grid.Client.Report;

namespace Grid.Tests.Papers;

public sealed class ClaimTests
{
    public static TheoryData<string> Papers => [.. PublishedCell.Papers];

    /// <summary>A measure that the paper's own tables fail would not be that paper's claim.</summary>
    [Theory]
    [MemberData(nameof(Papers))]
    public void Each_claim_holds_on_the_published_cells_and_is_not_tested_without_them(string paper)
    {
        ComparedCell[] Cells(Verdict verdict) =>
            [.. PublishedCell.Of(paper).Select(cell => new ComparedCell(cell, cell.Value, verdict, null))];
        Assert.NotEmpty(PaperClaims.Of(paper));
        Assert.All(Claim.Judge(paper, Cells(Verdict.Matches), _ => false), judged => Assert.Equal("holds", judged.Verdict));
        Assert.All(
            Claim.Judge(paper, Cells(Verdict.Matches), _ => true),
            judged => Assert.Equal("holds (run with look-ahead)", judged.Verdict)
        );
        Assert.All(Claim.Judge(paper, Cells(Verdict.OtherData), _ => false), judged => Assert.Equal("not tested", judged.Verdict));
        Assert.All(Claim.Judge(paper, [], _ => false), judged => Assert.Equal("not tested", judged.Verdict));
    }

    [Fact]
    public void First_ranks_leave_out_ties() =>
        Assert.Equal([75, 0, 25], RankFigures.FirstRanks([[.4, .4, .2], [.5, .3, .2], [.6, .2, .2], [.5, .1, .4], [.1, .2, .7]], 3));
}
