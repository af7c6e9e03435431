using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Families.StateSpace;

/// <summary>A model's log likelihood on one window, as a function of its free coordinates.</summary>
internal sealed class Likelihood(StateSpaceModel model, Observations observations, LaneScheduler scheduler) : IObjective
{
    private readonly LaneChannel _channel = scheduler.ChannelFor(model.Shape);
    private readonly Stack<FilterPass> _spare = new();

    public int Evaluations { get; private set; }

    public async Task<Evaluated> EvaluateAsync(double[] point)
    {
        var (parameters, pass) = (model.ToParameters(point), _spare.TryPop(out var spare) ? spare : new(new(model.Shape), observations));
        model.Write(parameters, pass.System);
        Evaluations++;
        await _channel.RunAsync(pass);
        _spare.Push(pass);
        return new Filtered(model.Evaluated(point, parameters, pass.LogLikelihood, pass.System, pass.Gradient), pass.Last!);
    }

    /// <summary>An evaluation with the filter's last month, which spares the optimum a pass of its own.</summary>
    internal sealed record Filtered : Evaluated
    {
        public Filtered(Evaluated evaluated, FilteredMonth last)
            : base(evaluated) => Last = last;

        public FilteredMonth Last { get; }
    }
}
