using System.Text.RegularExpressions;
using CsCheck;
using Grid.Numerics.Simulation;

namespace Grid.Tests.Reading;

public sealed partial class RemedyTests
{
    private const int MostRemedies = 8;

    [Fact]
    public void A_panel_in_any_mixture_of_layouts_is_read_right_or_refused_with_a_remedy_that_reads_it_right()
    {
        var (atOnce, remedied) = (0, 0);
        Gen.Int.Holds(
            seed =>
            {
                using var workspace = new Workspace();
                var mixture = new MixedFiles(Draws.Stream(seed));
                Array.ForEach(mixture.Files, file => File.WriteAllBytes(workspace.PathOf(file.Name), file.Bytes));
                string[] call = ["data", "show", .. mixture.Files.Select(file => workspace.PathOf(file.Name)), "--format", "csv"];
                var said = new List<string>();
                var remedies = Settle(workspace, mixture, call, said, MostRemedies);
                var sample = System.Text.Encoding.UTF8.GetString(mixture.Files[0].Bytes).Replace("\0", "");
                Assert.True(remedies is not null, $"{sample[..Math.Min(sample.Length, 400)]}\n{string.Join('\n', said.Take(7))}");
                (atOnce, remedied) = remedies == 0 ? (atOnce + 1, remedied) : (atOnce, remedied + 1);
            },
            cases: 200
        );
        Assert.True(Math.Min(atOnce, remedied) > 50, $"{atOnce} were read at once, and {remedied} after remedies.");
    }

    /// <summary>
    /// How many printed remedies lead to the right panel, as a user who knows the file would choose among them. Null if none do.
    /// </summary>
    private static int? Settle(Workspace workspace, MixedFiles mixture, string[] call, List<string> said, int left)
    {
        var outcome = workspace.GridAsync(call).GetAwaiter().GetResult();
        said.Add($"{string.Join(' ', call.SkipWhile(word => word != "csv"))}: {outcome.Error}");
        if (outcome.Code == 0)
        {
            var (rows, panel) = (outcome.Rows, mixture.Panel);
            var isRight =
                rows.Count == panel.Values.Length
                && rows.Index()
                    .All(row =>
                        row.Item["date"] == $"{panel.First + row.Index / panel.Maturities.Length}"
                        && row.Item.Number("maturity") == panel.Maturities[row.Index % panel.Maturities.Length]
                        && Math.Abs(row.Item.Number("yield") - panel.Values.Span[row.Index]) < 1e-8
                    );
            return isRight ? 0 : null;
        }

        Assert.Equal(2, outcome.Code);
        return Offered()
            .Matches(outcome.Error)
            .Select(remedy => new[] { remedy.Groups["option"].Value, Filled(remedy.Groups["value"].Value, mixture) })
            .Where(remedy => left > 0 && remedy[1].Length > 0 && !call.Contains(remedy[1]))
            .Where(remedy => remedy[0] == "--maturity-of" || !call.Contains(remedy[0]))
            .Select(remedy => 1 + Settle(workspace, mixture, [.. call, .. remedy], said, left - 1))
            .FirstOrDefault(remedies => remedies is not null);
    }

    /// <summary>Puts what the user knows in place of each MATURITY, and drops the labels that are not of the user's curve.</summary>
    private static string Filled(string value, MixedFiles mixture)
    {
        string? Fill(string rule)
        {
            var label = rule[..^"=MATURITY".Length];
            var months = mixture.Maturities.GetValueOrDefault(label, mixture.Maturities.GetValueOrDefault(label.Split('.')[0], double.NaN));
            return double.IsNaN(months) ? null : $"{label}={months}M";
        }

        return value.EndsWith("=MATURITY", StringComparison.Ordinal)
            ? string.Join(',', value.Split(',').Select(Fill).OfType<string>())
            : value;
    }

    [GeneratedRegex("""(?<option>--[a-z-]+) (?:"(?<value>[^"]+)"|(?<value>days|months|years|prices|percent|decimal|basis-points))""")]
    private static partial Regex Offered();
}
