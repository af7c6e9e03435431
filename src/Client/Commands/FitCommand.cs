using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Commands;

/// <summary>One fit is over before a silo would have started, so it runs in this process. It gives the digits that a run gives.</summary>
internal sealed class FitCommand : GridCommand
{
    private readonly Option<string?> _model;
    private readonly Option<bool> _paths;
    private readonly StudyOptions _study;

    public FitCommand()
        : base(
            "fit",
            "Fit one model in sample: parameters, likelihood, errors and factor paths.",
            "fit demo --model DNS-GARCH",
            "fit demo --model DNS --to 2009-12 --format csv"
        )
    {
        _model = Add(OptionKinds.Text("--model", "MODEL", "The model to fit."));
        _model.Required = true;
        _paths = Add(OptionKinds.Flag("--paths", "Show the factors of every month, not only of each December."));
        _study = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        // A month of --to ends the window, not the sample, so that a look-ahead option sees what it sees in a run.
        var request = _study.Request(call).OfOne(call.Get(_model));
        var lastMonth = request.Selection.To is { Day: null } to ? to.Month : (Month?)null;
        var whole = lastMonth is null ? request : request with { Selection = request.Selection with { To = null } };
        var (file, definition) = await call.Loader.LoadAsync(whole, withBenchmark: false, call.Cancellation);
        var end = lastMonth ?? definition.Yields.Last;
        if (definition.Study is not { Combinations: [], Models: [var model] })
        {
            throw new RefusedException(
                $"'{request.Models[0]}' is a combination, which has no parameters to fit in sample. `grid run` gives its forecasts."
            );
        }

        if (!definition.Yields.Period.Contains(end))
        {
            throw new RefusedException(
                $"--to {end} lies outside the yields, which run from {definition.Yields.First} to {definition.Yields.Last}."
            );
        }

        StudyCheck.CheckModels(definition, end, end);
        var details = await Task.Run(() =>
                LaneScheduler.Run(scheduler =>
                    new StudyFitter(definition.Windows(), scheduler).DescribeAsync(FitTask.InSample(model.Spec, end))
                )
            )
            .WaitAsync(call.Cancellation);
        if (details.Fit.Status == FitStatus.Failed)
        {
            call.Terminal.Fault($"the fit of {model.Name} failed: {details.Fit.Reason}.");
            return ExitCode.Failed;
        }

        string NameOf(ModelSpec nested) =>
            Array.Find(file.Study.Models, other => other.Spec with { Window = null } == nested)?.Name ?? nested.FitSettings();
        var (views, caveats) = (new FitViews(model.Name, details, definition.Yields, NameOf), new Caveats(definition));
        Listing[] listings = call.WantsData
            ? [views.Long(caveats.Of(model.Name), withWordsApart: call.Caller is not null)]
            : [.. views.Readable(call.Get(_paths))];
        listings[^1] = listings[^1] with { Notes = [.. listings[^1].Notes, .. caveats.Sentences()] };
        return call.Show(listings);
    }
}
