using System.CommandLine;
using Grid.Client.Output;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;

namespace Grid.Client.Commands;

internal sealed class TestsCommand : AccuracyCommand
{
    private readonly Option<AccuracyTest?> _test;
    private readonly Option<SetStatistic?> _statistic;
    private readonly Option<int?> _draws;

    public TestsCommand()
        : base(
            "tests",
            "Test whether a run's models forecast equally well.",
            "tests demo --horizon 12",
            "tests demo --test model-confidence-set --statistic range --format csv"
        )
    {
        _test = Add(OptionKinds.Choice<AccuracyTest>("--test", "Show only this test."));
        _statistic = Add(OptionKinds.Choice<SetStatistic>("--statistic", "Of the model confidence set. [default: semi-quadratic]"));
        _draws = Add(
            OptionKinds.Integer("--draws", 100, 20_000, "Resamples for the reality check and the confidence set. [default: 1000]")
        );
    }

    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query, Period? period, string benchmark)
    {
        var defaults = new TestSettings();
        var asked = new TestQuery(
            new(query.Horizons, period, benchmark),
            call.Get(_test) is { } only ? [only] : Enum.GetValues<AccuracyTest>(),
            defaults with
            {
                Draws = call.Get(_draws) ?? defaults.Draws,
                SetStatistic = call.Get(_statistic) ?? defaults.SetStatistic,
            }
        );
        var listing = await query.AskAsync(grain => grain.TestsAsync(asked));
        if (asked.Tests is [AccuracyTest.Bootstrap] && listing.Cells.Length == 0)
        {
            throw new RefusedException(
                query.Run.Progress.Replications.Done == 0
                    ? $"Run '{query.Run.Name}' has no replications. Run its study again with --bootstrap N."
                    : "The bootstrap covers the study's own benchmark, over the whole period or one of its subsamples."
            );
        }

        var (views, cells) = (
            new SignificanceViews(query.Definition, asked, listing),
            Array.FindAll(listing.Cells, cell => query.Wants(cell.Model))
        );
        return call.Show(call.WantsData || cells.Length == 0 ? [views.Long(cells)] : views.Wide(cells));
    }
}
