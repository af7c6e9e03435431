namespace Grid.Client.Comparison;

/// <summary>One of a paper's main claims, with a measure that tests it on the paper's own cells and on a run's alike.</summary>
/// <param name="Measure">What <paramref name="Compute"/> gives, and when the claim holds.</param>
internal sealed record Claim(string Statement, string Measure, Func<CellSet, double> Compute, Func<double, bool> Holds)
{
    /// <summary>What other runs of the bundled study show, which one run cannot.</summary>
    public string? Remark { get; init; }

    public static JudgedClaim[] Judge(string paper, ComparedCell[] compared, Func<string, bool> looksAhead)
    {
        var published = PublishedCell.Of(paper);
        var replicated = compared.Where(cell => cell.Verdict != Verdict.OtherData)
            .ToDictionary(cell => cell.Published, cell => cell.Replicated);
        return Array.ConvertAll(PaperClaims.Of(paper), claim =>
        {
            var (theirs, ours) = (new CellSet(published, cell => cell.Value), new CellSet(published, cell => replicated[cell]));
            var figure = claim.Compute(theirs);
            if (!theirs.Used.All(replicated.ContainsKey))
            {
                return new JudgedClaim(claim, figure, double.NaN, "not tested");
            }

            var own = claim.Compute(ours);
            var verdict = claim.Holds(own) ? "holds" : "does not hold";
            return new(claim, figure, own, ours.Used.Any(cell => looksAhead(cell.Model)) ? $"{verdict} (run with look-ahead)" : verdict);
        });
    }
}

/// <param name="Verdict">Not tested if the run lacks some of the claim's cells, or has other data.</param>
internal sealed record JudgedClaim(Claim Claim, double Published, double Replicated, string Verdict);
