using Grid.Numerics.Estimation;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Families.Shared;

/// <summary>A model's log likelihood on one window, as a function of its free coordinates.</summary>
internal sealed class Likelihood(IParametrisedSystem model, Observations window, LaneScheduler scheduler) : IObjective
{
    private readonly LaneChannel _channel = model.ChannelOn(scheduler);
    private readonly Stack<FilterPass> _spare = new();

    public int Evaluations { get; private set; }

    public async Task<Evaluated> EvaluateAsync(double[] point)
    {
        var parameters = model.Layout.ToParameters(point);
        var pass = _spare.TryPop(out var spare) ? spare : new(new(model.Shape), window);
        model.Write(parameters, pass.System);
        Evaluations++;
        await _channel.RunAsync(pass);
        _spare.Push(pass);
        var gradient = model.PullBack(parameters, pass.System, pass.Gradient);
        return new Filtered(model.Layout.Evaluated(point, pass.LogLikelihood, gradient), pass.Last!);
    }

    /// <summary>A fit's information criteria and standard errors. A parameter on a bound is held there, and gets none.</summary>
    public async Task<InSampleFit> DescribeAsync(ModelFit fit)
    {
        var free = model.Layout.ToFree(fit.Parameters);
        var errors = await StandardErrors.OfAsync(this, free, gradient => model.Layout.PullBack(free, gradient));
        var onBound = model.Layout.OnBounds(fit.Parameters);
        ParameterEstimate Estimate(string name, int i) => new(name, fit.Parameters[i], onBound[i] ? double.NaN : errors[i], onBound[i]);
        return new(fit, window.Yields.Period, [.. model.ParameterNames.Select(Estimate)], [], null)
        {
            Aic = 2 * free.Length - 2 * fit.LogLikelihood,
            Bic = Math.Log(window.Yields.Months - window.BurnIn) * free.Length - 2 * fit.LogLikelihood,
        };
    }

    /// <summary>An evaluation with the filter's last month, which spares the optimum a pass of its own.</summary>
    internal sealed record Filtered : Evaluated
    {
        public Filtered(Evaluated evaluated, FilteredMonth last)
            : base(evaluated) => Last = last;

        public FilteredMonth Last { get; }
    }
}
