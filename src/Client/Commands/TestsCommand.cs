using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Joint;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;

namespace Grid.Client.Commands;

internal sealed class TestsCommand : AccuracyCommand
{
    private readonly Option<AccuracyTest?> _test;
    private readonly Option<SetStatistic?> _statistic;
    private readonly Option<int?> _draws;
    private readonly Option<int?> _block;
    private readonly Option<Kernel?> _kernel;
    private readonly Option<int?> _lags;
    private readonly Option<bool> _defaults;
    private readonly QuantityOptions _quantities;

    public TestsCommand()
        : base(
            "tests",
            "Test whether a run's models forecast equally well.",
            "tests demo --horizon 12",
            "tests demo --test model-confidence-set --statistic range --format csv"
        )
    {
        _quantities = new(this);
        _test = Add(OptionKinds.Choice<AccuracyTest>("--test", "Show only this test."));
        _statistic = Add(OptionKinds.Choice<SetStatistic>("--statistic", "Of the model confidence set. [default: semi-quadratic]"));
        _draws = Add(
            OptionKinds.Integer("--draws", 100, 20_000, "Resamples for the reality check and the confidence set. [default: 1000]")
        );
        _block = Add(OptionKinds.Integer("--block", 1, TestKeys.LongestSpan, "Their mean block, in months. [default: the study's]"));
        _kernel = Add(OptionKinds.Choice<Kernel>("--kernel", "Of the Diebold-Mariano and Clark-West tests. [default: the study's]"));
        _lags = Add(OptionKinds.Integer("--lags", 0, TestKeys.LongestSpan, "The kernel's last lag. [default: the study's]"));
        _defaults = Add(OptionKinds.Flag("--defaults", "Ignore the study's [tests] table, and use the conventions that hold their size."));
    }

    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query, Period? period, string benchmark)
    {
        var defaults = call.Get(_defaults) ? TestSettings.Default : query.Definition.Study.TestConventions();
        var asked = new TestQuery(
            new(query.Horizons, period, benchmark),
            call.Get(_test) is { } only ? [only] : Enum.GetValues<AccuracyTest>(),
            defaults with
            {
                Draws = call.Get(_draws) ?? defaults.Draws,
                SetStatistic = call.Get(_statistic) ?? defaults.SetStatistic,
                RealityBlock = call.Get(_block) ?? defaults.RealityBlock,
                SetBlock = call.Get(_block) ?? defaults.SetBlock,
                Kernel = call.Get(_kernel) ?? defaults.Kernel,
                Lags = call.Get(_lags) ?? defaults.Lags,
            }
        );
        var quantities = _quantities.Quantities(call, query.Definition);
        if (quantities.Length > 0 || _quantities.Threshold(call) is not null)
        {
            return await OfDerivedAsync(call, query, asked, quantities);
        }

        var listing = await query.TestsAsync(asked);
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
        return call.Show(query.Definition.Study, call.WantsData || cells.Length == 0 ? [views.Long(cells)] : views.Wide(cells));
    }

    private async Task<int> OfDerivedAsync(Invocation call, RunQuery query, TestQuery asked, Quantity[] quantities)
    {
        if (asked.Tests is [AccuracyTest.Bootstrap])
        {
            throw new RefusedException("The bootstrap keeps only the yields' ratios, so it takes none of --of, --below and --above.");
        }

        var (listings, definition) = (new List<Listing>(), query.Definition);
        foreach (var quantity in quantities.DefaultIfEmpty())
        {
            var threshold = quantity is null ? _quantities.Threshold(call) : quantity.Threshold;
            var listing = await Derive(query, quantity).TestsAsync(asked, threshold);
            var views = new SignificanceViews(definition, asked, listing) { Quantity = quantity, Threshold = threshold };
            var cells = Array.FindAll(listing.Cells, cell => query.Wants(cell.Model));
            listings.AddRange(
                call.WantsData || cells.Length == 0 ? [DerivedViews.Named(views.Long(cells), quantity, definition)] : views.Wide(cells)
            );
        }

        return call.Show(query.Definition.Study, call.WantsData ? [Listing.Stack(listings)] : listings);
    }
}
