using Grid.Numerics.Evaluation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Simulation;

namespace Grid.Numerics.Studies;

/// <summary>
/// The error statistics of one whole study on simulated yields. Both arrays run over the periods of <see cref="Study.Periods"/>,
/// the horizons, the names of <see cref="Study.Bootstrapped"/>, and the maturities followed by the trace.
/// </summary>
public sealed record Replication(double[] Rmspes, double[] Ratios, int Fits, int Unconverged, int Failed)
{
    /// <summary>Repeats a study, with the macro factors as observed, on one draw from its benchmark.</summary>
    public static async Task<Replication> RunAsync(
        Study study,
        StudyWindows windows,
        NullEconomy economy,
        int index,
        LaneScheduler scheduler
    )
    {
        study = study.Bootstrapped();
        var simulated = windows.On(economy.Draw(index));
        var fitter = new StudyFitter(simulated, scheduler) { WithDeviations = false };
        var (series, actual) = (await fitter.ForecastAsync(study), simulated.Yields.Keep(study.Evaluated));
        var cells = study
            .Periods()
            .SelectMany(
                _ => study.Horizons,
                (period, horizon) =>
                {
                    var atHorizon = Array.FindAll(series, model => model.Horizon == horizon);
                    return Accuracy.Tabulate(atHorizon, atHorizon.First(model => model.Model == study.Benchmark), actual, period).Cells;
                }
            )
            .SelectMany(table => table)
            .ToArray();
        var statuses = fitter.Statuses.ToArray();
        return new(
            Array.ConvertAll(cells, cell => cell.Rmspe),
            Array.ConvertAll(cells, cell => cell.Ratio),
            statuses.Length,
            statuses.Count(status => status is FitStatus.Stalled or FitStatus.IterationLimit),
            statuses.Count(status => status == FitStatus.Failed)
        );
    }
}
