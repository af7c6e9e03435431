using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Families.StateSpace;

/// <summary>One fit of a state-space model: a climb from the anchor if that ends well, and otherwise a search from several starts.</summary>
internal sealed class MaximumLikelihood
{
    /// <summary>Log likelihoods closer than this count as equal.</summary>
    private const double Tie = 1e-4;

    /// <summary>The tolerance at which starts are compared. Only those worth keeping are climbed to the end.</summary>
    private const double Rough = 1e-2;

    /// <summary>A lower top within this many log points may become the highest as months are added, so later windows climb it too.</summary>
    private const double RivalMargin = 10;

    private const int MostSummits = 4;

    /// <summary>On a flat ridge every rough climb stops somewhere else, and finishing them all would only find one top many times.</summary>
    private const int MostFinished = 6;

    /// <summary>Rough climbs of one top can end this far apart.</summary>
    private const double OtherTop = 0.5;

    private static readonly ClimbOptions Scouting = new() { Tolerance = Rough, MostIterations = 200 };

    private readonly FitProblem _problem;
    private readonly LaneScheduler _scheduler;
    private readonly StateSpaceModel _model;
    private readonly Likelihood _likelihood;
    private readonly NestedFit[] _nested;

    public MaximumLikelihood(FitProblem problem, LaneScheduler scheduler)
    {
        (_problem, _scheduler) = (problem, scheduler);
        _model = StateSpaceModel.For(problem);
        _likelihood = new(_model, problem.Window, scheduler);
        _nested = [.. problem.Nested.Where(nested => nested.Fit.Status != FitStatus.Failed)];
    }

    private bool AnchorConverged => _problem.Anchor?.Status == FitStatus.Converged;

    public async Task<ModelFit> FitAsync()
    {
        if ((WindowCheck.Fault(_model, _problem.Window) ?? MacroCheck.Fault(_problem)) is { } fault)
        {
            return ModelFit.Failure(fault);
        }

        var followed = await Task.WhenAll((_problem.Anchor?.Summits ?? []).Select(FollowAsync));
        followed = await Task.WhenAll(
            followed.Select(
                (climb, rank) =>
                    rank > 0 && climb.Status == FitStatus.Converged && climb.At.Value > followed[0].At.Value - 10 * Rough
                        ? FinishAsync(climb, new())
                        : Task.FromResult(climb)
            )
        );
        var best = Best(followed);
        Optimum[] found = [];

        // Where the anchor's own search did not converge the ground is rough, and another search would do no better.
        if (best is null or { Status: FitStatus.Failed } || (best.Status != FitStatus.Converged && AnchorConverged))
        {
            found = await SearchAsync();
            best = Best([.. found, .. followed]);
        }

        if (_nested.MaxBy(nested => nested.Fit.LogLikelihood) is { } rival && !(best?.At.Value >= rival.Fit.LogLikelihood - Tie))
        {
            best = await OvertakeAsync(rival);
            found = [best, .. found.Take(MostSummits - 1)];
        }

        return best is null or { Status: FitStatus.Failed }
            ? ModelFit.Failure("the likelihood is undefined at every start")
            : Describe(best, found);
    }

    /// <summary>The anchor's best summit is climbed to the end. Its rivals are climbed roughly, until one turns out to be a match for it.</summary>
    private Task<Optimum> FollowAsync(Summit summit, int rank) =>
        ClimbAsync(
            _model.ToFree(summit.Parameters, release: true),
            new()
            {
                InverseCurvature = summit.InverseCurvature,
                Tolerance = rank == 0 ? new ClimbOptions().Tolerance : Rough / 3,
                MostIterations = AnchorConverged ? 300 : 60,
            }
        );

    private async Task<Optimum> FinishAsync(Optimum climb, ClimbOptions options)
    {
        var finished = await ClimbAsync(
            _model.ToFree(_model.ToParameters(climb.At.Point)),
            options with
            {
                InverseCurvature = CurvatureOf(climb),
            }
        );
        return finished with { Iterations = climb.Iterations + finished.Iterations };
    }

    /// <summary>Climbs from the cold starts, then hops from the best two. Returns the distinct tops, highest first.</summary>
    private async Task<Optimum[]> SearchAsync()
    {
        var estimates = Starts
            .Decays(_problem.Spec)
            .Select(decays => TwoStepEstimates.Of(_problem.CurvesAt(decays), decays, _model.Unit))
            .OfType<TwoStepEstimates>()
            .ToArray();
        if (estimates.Length == 0)
        {
            return [];
        }

        // EM has its one start. Other decays are tried only if no nested fit has searched them already.
        double[][] starts =
            _problem.Spec.Method == Method.Em
                ?
                [
                    await ExpectationMaximisation.ImproveAsync(
                        _model,
                        _problem.Window,
                        Starts.Cold(_model, estimates[0], []).First(),
                        _scheduler
                    ),
                ]
                :
                [
                    .. Starts.Cold(_model, estimates[0], _nested),
                    .. estimates.Skip(_nested.Length > 0 ? estimates.Length : 1).SelectMany(other => Starts.Cold(_model, other, [])),
                ];
        var scouts = await ClimbAllAsync(starts, Scouting);
        var hops = await HopAsync(Distinct(scouts, OtherTop, margin: double.PositiveInfinity), estimates[0]);
        return await FinishTopsAsync([.. Distinct([.. scouts, .. hops]).Take(MostFinished)]);
    }

    /// <summary>Hops from the two highest of the tops, each time with the curvature there.</summary>
    private async Task<IEnumerable<Optimum>> HopAsync(Optimum[] tops, TwoStepEstimates estimates)
    {
        var hops = tops.Take(2)
            .TakeWhile(top => top.Status != FitStatus.IterationLimit)
            .Select(
                (top, rank) =>
                    ClimbAllAsync(
                        Starts.Hops(_model, estimates, _model.ToParameters(top.At.Point), rank),
                        Scouting with { InverseCurvature = CurvatureOf(top), Goal = tops[0].At.Value - RivalMargin }
                    )
            );
        return (await Task.WhenAll(hops)).SelectMany(climbs => climbs);
    }

    /// <summary>Finishes the highest rough climbs. Several may end on one top, and then the next ones take their places.</summary>
    private async Task<Optimum[]> FinishTopsAsync(Optimum[] candidates)
    {
        ClimbOptions OptionsFor(Optimum climb) => climb == candidates[0] ? new() { Verify = true } : new() { MostIterations = 200 };
        Optimum[] tops = [];
        for (var next = 0; next < candidates.Length && tops.Length < MostSummits;)
        {
            var chosen = candidates[next..Math.Min(candidates.Length, next + MostSummits - tops.Length)];
            var finished = await Task.WhenAll(chosen.Select(climb => FinishAsync(climb, OptionsFor(climb))));
            tops = Distinct([.. tops, .. finished]);
            next += chosen.Length;
        }

        return tops;
    }

    /// <summary>One climb for each height within the margin, highest first.</summary>
    private static Optimum[] Distinct(Optimum[] climbs, double apart = 5 * Rough, double margin = RivalMargin)
    {
        var tops = new List<Optimum>();
        foreach (var climb in climbs.Where(climb => climb.Status != FitStatus.Failed).OrderByDescending(climb => climb.At.Value))
        {
            if (tops.Count == 0 || (climb.At.Value < tops[^1].At.Value - apart && climb.At.Value > tops[0].At.Value - margin))
            {
                tops.Add(climb);
            }
        }

        return [.. tops];
    }

    /// <summary>
    /// Squares and sines give every parameter several coordinates, and a climb may end on any of them.
    /// This carries its inverse curvature over to the coordinates that the parameters map back to.
    /// </summary>
    private double[] CurvatureOf(Optimum optimum)
    {
        var signs = _model.Reflections(optimum.At.Point);
        return [.. optimum.InverseCurvature!.Select((value, index) => value * signs[index / signs.Length] * signs[index % signs.Length])];
    }

    private Task<Optimum[]> ClimbAllAsync(IEnumerable<double[]> starts, ClimbOptions options) =>
        Task.WhenAll(starts.Select(start => ClimbAsync(_model.ToFree(start, release: true), options)));

    /// <summary>Climbs from a nested fit. A climb never loses ground, but moving off the bounds can, so it may take a second try.</summary>
    private async Task<Optimum> OvertakeAsync(NestedFit rival)
    {
        var start = Starts.Embed(_model, rival);
        var released = await ClimbAsync(_model.ToFree(start, release: true), new());
        return released.At.Value >= rival.Fit.LogLikelihood - Tie ? released : await ClimbAsync(_model.ToFree(start), new());
    }

    private Task<Optimum> ClimbAsync(double[] start, ClimbOptions options) =>
        Bfgs.MaximiseAsync(_likelihood, start, options with { Progress = _problem.Progress });

    /// <summary>The highest; of those that tie with it, one that converged.</summary>
    private static Optimum? Best(Optimum[] climbs) =>
        climbs.MaxBy(climb => climb.At.Value + (climb.Status == FitStatus.Converged ? Tie : 0));

    private ModelFit Describe(Optimum optimum, Optimum[] found) =>
        FilteredFit.Of(_model, _problem.Window, (Likelihood.Filtered)optimum.At) with
        {
            Status = optimum.Status,
            Reason = optimum.Status switch
            {
                FitStatus.Stalled => "no step raises the likelihood, although its gradient is not zero",
                FitStatus.IterationLimit => $"the likelihood was still rising after {optimum.Iterations} iterations",
                _ => null,
            },
            Iterations = optimum.Iterations,
            Evaluations = _likelihood.Evaluations,
            Summits = _problem.Anchor is null
                ? [.. found.Select(top => new Summit(_model.ToParameters(top.At.Point), CurvatureOf(top)))]
                : [],
        };
}
