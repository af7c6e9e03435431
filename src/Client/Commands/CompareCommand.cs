using System.CommandLine;
using Grid.Client.Comparison;
using Grid.Client.Queries;

namespace Grid.Client.Commands;

internal sealed class CompareCommand : QueryCommand
{
    private readonly Option<bool> _cells;
    private readonly Option<bool> _claims;

    public CompareCommand()
        : base(
            "compare",
            "Set each cell of a paper's tables beside the run's.",
            byHorizon: true,
            "compare djodikromo-2016",
            "compare yeh-2019 --models NS --cells"
        )
    {
        _cells = Add(OptionKinds.Flag("--cells", "Show every cell, as CSV and JSON do, and not only the counts."));
        _claims = Add(OptionKinds.Flag("--claims", "Show only the paper's main claims, and whether each holds."));
    }

    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query)
    {
        var views = new ComparisonViews(query.Definition, await new Comparer(query).CompareAsync());
        if (call.Get(_claims))
        {
            return call.Show(call.WantsData ? views.Claims.Long() : views.Claims.Short());
        }

        return call.Show(call.WantsData || call.Get(_cells) ? [views.Long()] : [views.Claims.Short(), .. views.Counts()]);
    }
}
