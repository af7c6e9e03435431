using Grid.Numerics.Algebra;
using Grid.Numerics.Estimation;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Families.Shared;

/// <summary>The log likelihood of a <see cref="ParametrisedSystem"/> on one window, and the search for its top.</summary>
internal sealed class SystemLikelihood(ParametrisedSystem model, Observations window, LaneScheduler scheduler) : IObjective
{
    /// <summary>The fewest months in which the data must tell the three factors apart.</summary>
    private const int FewestMonths = 24;

    private const int Factors = 3;

    private readonly LaneChannel _channel = model.ChannelOn(scheduler);
    private readonly Stack<FilterPass> _spare = new();
    private int _evaluations;

    public async Task<Evaluated> EvaluateAsync(double[] point)
    {
        var parameters = model.ToParameters(point);
        var pass = _spare.TryPop(out var spare) ? spare : new(new(model.Shape), window);
        model.Write(parameters, pass.System);
        _evaluations++;
        await _channel.RunAsync(pass);
        var gradient = model.PullBackToFree(point, model.PullBack(parameters, pass.Gradient));
        var isDefined = double.IsFinite(pass.LogLikelihood + Dense.Dot(gradient, gradient));
        _spare.Push(pass);
        return new(point, isDefined ? pass.LogLikelihood : double.NegativeInfinity, gradient);
    }

    /// <summary>Climbs from the anchor's top if that ends well, and otherwise from every start. The fit has no outlook yet.</summary>
    /// <param name="starts">Parameters, which are asked for only if a search is needed.</param>
    public async Task<ModelFit> MaximiseAsync(FitProblem problem, Func<IEnumerable<double[]>> starts)
    {
        if (WindowFault() is { } fault)
        {
            return ModelFit.Failure(fault);
        }

        var options = new ClimbOptions { Progress = problem.Progress };
        var anchorConverged = problem.Anchor?.Status == FitStatus.Converged;
        Optimum? best = null;
        if (problem.Anchor?.Summits is [var summit])
        {
            var warm = options with { InverseCurvature = summit.InverseCurvature, MostIterations = anchorConverged ? 300 : 60 };
            best = await Bfgs.MaximiseAsync(this, model.StartAt(summit.Parameters), warm);
        }

        // Where the anchor's own search did not converge the ground is rough, and another search would do no better.
        if (best is null or { Status: FitStatus.Failed } || (best.Status != FitStatus.Converged && anchorConverged))
        {
            var found = await SearchAsync(starts(), options);
            best = best?.At.Value > found?.At.Value + options.Tolerance ? best : found ?? best;
        }

        return best is null or { Status: FitStatus.Failed }
            ? ModelFit.Failure("the likelihood is undefined at every start")
            : Describe(best, keepSummit: problem.Anchor is null);
    }

    /// <summary>The law of the state after the window's last month.</summary>
    public async Task<RegimeLaw> LastStateAsync(double[] parameters)
    {
        var pass = new FilterPass(model.SystemAt(parameters), window);
        await _channel.RunAsync(pass);
        return pass.Last!.Regimes[0];
    }

    /// <summary>A fit's parameters with their standard errors, and its information criteria.</summary>
    public async Task<InSampleFit> DescribeAsync(ModelFit fit)
    {
        var free = model.ToFree(fit.Parameters);
        var errors = await StandardErrors.OfAsync(this, free, gradient => model.PullBackToFree(free, gradient));
        var onBound = model.OnBounds(fit.Parameters);
        ParameterEstimate Estimate(string name, int i) => new(name, fit.Parameters[i], onBound[i] ? double.NaN : errors[i], onBound[i]);
        return new(fit, window.Yields.Period, [.. model.Names.Select(Estimate)], [], null)
        {
            Aic = 2 * free.Length - 2 * fit.LogLikelihood,
            Bic = Math.Log(window.Yields.Months) * free.Length - 2 * fit.LogLikelihood,
        };
    }

    /// <summary>
    /// Climbs roughly from every start, and from the best to the end. Squares give a parameter several coordinates,
    /// so the last climb starts from the ones that later windows will use, and measures the curvature there.
    /// </summary>
    private async Task<Optimum?> SearchAsync(IEnumerable<double[]> starts, ClimbOptions options)
    {
        var rough = options with { Tolerance = 1e-2, MostIterations = 200 };
        var scouts = await Task.WhenAll(starts.Select(start => Bfgs.MaximiseAsync(this, model.StartAt(start), rough)));
        if (scouts.MaxBy(scout => scout.At.Value) is not { Status: not FitStatus.Failed } top)
        {
            return null;
        }

        var finished = await Bfgs.MaximiseAsync(this, model.ToFree(model.ToParameters(top.At.Point)), options with { Verify = true });
        return finished with { Iterations = top.Iterations + finished.Iterations };
    }

    private ModelFit Describe(Optimum top, bool keepSummit)
    {
        var parameters = model.ToParameters(top.At.Point);
        return new()
        {
            Status = top.Status,
            Reason = top.Status switch
            {
                FitStatus.Stalled => "no step raises the likelihood, although its gradient is not zero",
                FitStatus.IterationLimit => $"the likelihood was still rising after {top.Iterations} iterations",
                _ => null,
            },
            Iterations = top.Iterations,
            Evaluations = _evaluations,
            LogLikelihood = top.At.Value,
            Parameters = parameters,
            Summits = keepSummit ? [new(parameters, top.InverseCurvature!)] : [],
        };
    }

    private string? WindowFault()
    {
        var (data, width) = (window.Yields, window.Yields.Maturities.Length);
        var curves = data.Period.Months().Count(month => width - data.Row(month).Count(double.NaN) >= Factors);
        if (curves < FewestMonths)
        {
            return $"the window has {curves} months with a curve, and a fit needs {FewestMonths}";
        }

        var moves = Enumerable.Range(0, width).Any(i => data.Column(i).Where(double.IsFinite).Distinct().Skip(1).Any());
        return moves ? null : "the yields never change in the window";
    }
}
