using Grid.Numerics.Estimation;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Families.Shared;

/// <summary>A fit by maximum likelihood: a climb from the anchor if that ends well, or else a search from several starts.</summary>
internal sealed class LikelihoodSearch(FitProblem problem, IParametrisedSystem model, IStarts starts, LaneScheduler scheduler)
{
    /// <summary>Log likelihoods closer than this count as equal.</summary>
    private const double Tie = 1e-4;

    /// <summary>The tolerance at which starts are compared. Only those worth keeping are climbed to the end.</summary>
    private const double Rough = 1e-2;

    /// <summary>A top within this many log points may become the highest as months are added, so later windows climb it too.</summary>
    private const double RivalMargin = 10;

    private const int MostSummits = 4;

    /// <summary>On a flat ridge every rough climb stops somewhere else, and finishing them all would find one top many times.</summary>
    private const int MostFinished = 6;

    /// <summary>Rough climbs of one top can end this far apart.</summary>
    private const double OtherTop = 0.5;

    private static readonly ClimbOptions Scouting = new() { Tolerance = Rough, MostIterations = 200 };

    private readonly ParameterLayout _layout = model.Layout;
    private readonly Likelihood _likelihood = new(model, problem.Window, scheduler);

    private bool AnchorConverged => problem.Anchor?.Status == FitStatus.Converged;

    /// <summary>The fit, which has no outlook yet, and the filter's last month under it. A failure has no such month.</summary>
    public async Task<(ModelFit Fit, FilteredMonth? Last)> FitAsync()
    {
        if ((WindowCheck.Fault(model, problem.Window) ?? MacroCheck.Fault(problem)) is { } fault)
        {
            return (ModelFit.Failure(fault), null);
        }

        var followed = await FollowAnchorAsync();
        var best = Best(followed);
        Optimum[] found = [];

        // Where the anchor's own search did not converge the ground is rough, and another search would do no better.
        if (best is null or { Status: FitStatus.Failed } || (best.Status != FitStatus.Converged && AnchorConverged))
        {
            found = await SearchAsync();
            best = Best([.. found, .. followed]);
        }

        var nested = problem.Nested.Where(other => other.Fit.Status != FitStatus.Failed).MaxBy(other => other.Fit.LogLikelihood);
        if (nested is not null && !(best?.At.Value >= nested.Fit.LogLikelihood - Tie) && starts.Embed(nested) is { } embedded)
        {
            best = await OvertakeAsync(embedded, nested.Fit.LogLikelihood);
            found = [best, .. found.Take(MostSummits - 1)];
        }

        return best is null or { Status: FitStatus.Failed }
            ? (ModelFit.Failure("the likelihood is undefined at every start"), null)
            : (Describe(best, found), ((Likelihood.Filtered)best.At).Last);
    }

    /// <summary>The anchor's best summit is climbed to the end. Its rivals are climbed roughly, unless they prove a match for it.</summary>
    private async Task<Optimum[]> FollowAnchorAsync()
    {
        var climbs = await Task.WhenAll((problem.Anchor?.Summits ?? []).Select(FollowAsync));
        bool IsMatch(Optimum rival) => rival.Status == FitStatus.Converged && rival.At.Value > climbs[0].At.Value - 10 * Rough;
        return await Task.WhenAll(
            climbs.Select((climb, rank) => rank > 0 && IsMatch(climb) ? FinishAsync(climb, new()) : Task.FromResult(climb))
        );
    }

    private Task<Optimum> FollowAsync(Summit summit, int rank) =>
        ClimbAsync(
            _layout.ToFree(summit.Parameters, release: true),
            new()
            {
                InverseCurvature = summit.InverseCurvature,
                Tolerance = rank == 0 ? new ClimbOptions().Tolerance : Rough / 3,
                MostIterations = AnchorConverged ? 300 : 60,
            }
        );

    private async Task<Optimum> FinishAsync(Optimum climb, ClimbOptions options)
    {
        var start = _layout.ToFree(_layout.ToParameters(climb.At.Point));
        var finished = await ClimbAsync(start, options with { InverseCurvature = CurvatureOf(climb) });
        return finished with { Iterations = climb.Iterations + finished.Iterations };
    }

    /// <summary>Climbs from the cold starts, then hops from the best two. Returns the distinct tops, highest first.</summary>
    private async Task<Optimum[]> SearchAsync()
    {
        var scouts = await ClimbAllAsync(await starts.ColdAsync(), Scouting);
        var hops = await HopAsync(Distinct(scouts, OtherTop, margin: double.PositiveInfinity));
        return await FinishTopsAsync([.. Distinct([.. scouts, .. hops]).Take(MostFinished)]);
    }

    /// <summary>Hops from the two highest of the tops, each time with the curvature there.</summary>
    private async Task<IEnumerable<Optimum>> HopAsync(Optimum[] tops)
    {
        var hops = tops.Take(2)
            .TakeWhile(top => top.Status != FitStatus.IterationLimit)
            .Select(
                (top, rank) =>
                    ClimbAllAsync(
                        starts.Hops(_layout.ToParameters(top.At.Point), rank),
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
        var signs = _layout.Reflections(optimum.At.Point);
        return [.. optimum.InverseCurvature!.Select((value, index) => value * signs[index / signs.Length] * signs[index % signs.Length])];
    }

    private Task<Optimum[]> ClimbAllAsync(IEnumerable<double[]> points, ClimbOptions options) =>
        Task.WhenAll(points.Select(point => ClimbAsync(_layout.ToFree(point, release: true), options)));

    /// <summary>Climbs from a nested fit. A climb never loses ground, but moving off the bounds can, so it may take a second try.</summary>
    private async Task<Optimum> OvertakeAsync(double[] start, double height)
    {
        var released = await ClimbAsync(_layout.ToFree(start, release: true), new());
        return released.At.Value >= height - Tie ? released : await ClimbAsync(_layout.ToFree(start), new());
    }

    private Task<Optimum> ClimbAsync(double[] start, ClimbOptions options) =>
        Bfgs.MaximiseAsync(_likelihood, start, options with { Progress = problem.Progress });

    /// <summary>The highest; of those that tie with it, one that converged.</summary>
    private static Optimum? Best(Optimum[] climbs) =>
        climbs.MaxBy(climb => climb.At.Value + (climb.Status == FitStatus.Converged ? Tie : 0));

    private ModelFit Describe(Optimum optimum, Optimum[] found) =>
        new()
        {
            LogLikelihood = optimum.At.Value,
            Parameters = _layout.ToParameters(optimum.At.Point),
            Status = optimum.Status,
            Reason = optimum.Status switch
            {
                FitStatus.Stalled => "no step raises the likelihood, although its gradient is not zero",
                FitStatus.IterationLimit => $"the likelihood was still rising after {optimum.Iterations} iterations",
                _ => null,
            },
            Iterations = optimum.Iterations,
            Evaluations = _likelihood.Evaluations,
            Summits = problem.Anchor is null
                ? [.. found.Select(top => new Summit(_layout.ToParameters(top.At.Point), CurvatureOf(top)))]
                : [],
        };
}
