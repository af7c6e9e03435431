using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Families.StateSpace;

/// <summary>
/// The EM algorithm (Shumway and Stoffer 1982; Yeh 2019, section 3.2). The M-step is a numerical climb, since the decays and the
/// stationary first month have no closed form; it then serves every composition of parts. With one regime no round lowers
/// the likelihood. With two the E-step is Kim's approximation, and that is not assured.
/// </summary>
internal static class ExpectationMaximisation
{
    public const int Rounds = 50;

    /// <param name="progress">Hears the log likelihood before each round.</param>
    public static async Task<double[]> ImproveAsync(
        IParametrisedSystem model,
        Observations window,
        double[] parameters,
        LaneScheduler scheduler,
        Action<double>? progress = null
    )
    {
        var pass = new FilterPass(new(model.Shape), window) { Path = new FilteredMonth[window.Yields.Months] };
        var free = model.Layout.ToFree(parameters, release: true);
        var options = new ClimbOptions { Tolerance = 1e-3, MostIterations = 50 };
        for (var round = 0; round < Rounds; round++)
        {
            model.Write(model.Layout.ToParameters(free), pass.System);
            await model.ChannelOn(scheduler).RunAsync(pass);
            progress?.Invoke(pass.LogLikelihood);
            var step = await Bfgs.MaximiseAsync(new Expected(model, new(pass.System, window, pass.Path)), free, options);
            if (step.Iterations == 0)
            {
                break;
            }

            free = step.At.Point;
            options = options with { InverseCurvature = step.InverseCurvature };
        }

        return model.Layout.ToParameters(free);
    }

    private sealed class Expected(IParametrisedSystem model, CompleteData data) : IObjective
    {
        private readonly StateSpaceSystem _system = new(model.Shape);
        private readonly StateSpaceSystem _gradient = new(model.Shape);

        public Task<Evaluated> EvaluateAsync(double[] point)
        {
            var parameters = model.Layout.ToParameters(point);
            var value = data.Evaluate(model.Write(parameters, _system), _gradient);
            return Task.FromResult(model.Layout.Evaluated(point, value, model.PullBack(parameters, _system, _gradient)));
        }
    }
}
