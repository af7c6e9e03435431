using Grid.Numerics.Description;
using Grid.Numerics.Estimation;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;
using MathNet.Numerics.Distributions;

namespace Grid.Tests.Evaluation;

public sealed class AccuracyTests
{
    private static readonly YieldPanel Zeros = new(Month.Of(2000, 1), [3, 12], new double[10]);

    [Fact]
    public void A_failed_fit_leaves_its_origin_out_of_every_row()
    {
        ForecastSeries benchmark = Series("B", [3, 4], [100, 100], [3, 4]),
            model = Series("M", [6, 0], null, [6, 0]);
        var table = Accuracy.Tabulate([benchmark, model], benchmark, Zeros);
        Assert.Equal(1, table.LeftOut);
        Assert.Equal([(3, 1), (4, 1), (5, 1), (6, 2), (0, 0), (6, 1.2)], table.Cells.Select(cell => (cell.Rmspe, cell.Ratio)));
        Assert.Equal(
            [-11, -22],
            Accuracy.CumulativeGain(model, benchmark, Zeros, [.. Zeros.Period.Months()], null).Select(gain => gain.Sum)
        );
    }

    [Fact]
    public void Exploded_forecasts_count_and_are_counted()
    {
        ForecastSeries benchmark = Series("B", [1, 1], [1, 1]),
            model = Series("M", [double.PositiveInfinity, 500], [1, 1]);
        var trace = Accuracy.Tabulate([benchmark, model], benchmark, Zeros).Cells[^1];
        Assert.Equal((2, 1, double.PositiveInfinity), (trace.Count, trace.Exploded, trace.Ratio));
    }

    [Fact]
    public void CRPS_equals_its_integral() =>
        Assert.Equal(
            Enumerable.Range(-20_000, 40_000).Select(k => (k + 0.5) / 1000).Sum(x => Math.Pow(Normal.CDF(0, 2, x) - (x >= 0.7 ? 1 : 0), 2))
                / 1000,
            BandScore.CrpsOf(0.7, 2),
            1e-6
        );

    /// <summary>
    /// Each forecast is fitted to a panel of its own, so the outcomes are independent and the sampling error is binomial.
    /// </summary>
    [Theory]
    [InlineData("", false)]
    [InlineData("mean = 'shifting-endpoints'", false)]
    [InlineData("mean = 'markov-switching'", false)]
    [InlineData("decay = 'time-varying'", false)]
    [InlineData("dynamics = 'var', covariance = 'full'", true)]
    public void Bands_cover_what_they_claim_on_data_from_the_model(string keys, bool twoStep)
    {
        const int Months = 400,
            Trials = 300;
        var model = new StateSpaceModel(Samples.Model(keys), [3, 12, 36, 60, 120]);
        var (truth, spec) = (
            Samples.Parameters(model),
            !twoStep ? model.Spec : model.Spec with { Method = Method.TwoStep, Covariance = default }
        );
        var anchor = new ModelFit { Summits = [new(truth, null!)] };
        var outcomes = LaneScheduler.Run(scheduler =>
            Task.WhenAll(
                Enumerable
                    .Range(0, Trials)
                    .Select(async trial =>
                    {
                        var yields = Samples.Simulate(model.SystemAt(truth), Months + 12, Draws.Stream(trial));
                        var fit = await Estimator.FitAsync(
                            new(spec, Observations.For(spec, yields.Slice(new(yields.First, yields.Last - 12)), [])) { Anchor = anchor },
                            scheduler
                        );
                        var (horizon, maturity) = (trial % 2 == 0 ? 1 : 12, trial % 5);
                        var forecast = new Forecaster(spec, yields.Maturities, yields.Maturities).Forecast(fit, horizon)!;
                        return Math.Abs(forecast.Yields[maturity] - yields[Months - 1 + horizon, maturity])
                            / forecast.Deviations![maturity];
                    })
            )
        );
        Assert.Equal(0.9, outcomes.Count(size => size <= BandScore.Reach90) / (double)Trials, 3 * Math.Sqrt(0.09 / Trials));
        Assert.Equal(0.5, outcomes.Count(size => size <= BandScore.Reach50) / (double)Trials, 3 * Math.Sqrt(0.25 / Trials));
    }

    [Theory]
    [InlineData("decay_bounds = 'free', decay_forecast = 'dynamics', dynamics = 'random-walk'")]
    [InlineData("decay_bounds = 'free', pinned = 'curvature'")]
    [InlineData("curve = 'svensson', dynamics = 'arq'")]
    public void Monthly_decays_do_not_blow_up_the_bands(string keys)
    {
        var (spec, yields) = (Samples.Model($"decay = 'monthly', {keys}"), Samples.Yields(200));
        Assert.All(
            new Forecaster(spec, yields.Maturities, yields.Maturities).Forecast(Estimator.Fit(spec, yields), 1)!.Deviations!,
            deviation => Assert.InRange(deviation, 0.15, 0.7)
        );
    }

    /// <summary>The values of statsmodels 0.13 for the 120-month yield of the reference panel.</summary>
    [Fact]
    public void Descriptive_statistics_match_statsmodels()
    {
        var summary = SeriesSummary.Of([
            .. CsvRow.Parse(File.ReadAllText(Repository.PathOf("tests", "Reference", "panel.csv"))).Select(row => row.Number("120M")),
        ]);
        Assert.Equal(
            [0.9406752, 0.5544030, 0.2610244, 4.4254349, 0.1094029, -1.2409050, 0.6557567],
            [
                .. summary.Autocorrelations,
                summary.JarqueBera.Statistic,
                summary.JarqueBera.PValue,
                summary.DickeyFuller.Statistic,
                summary.DickeyFuller.PValue,
            ],
            (a, b) => Math.Abs(a - b) < 1e-6
        );
    }

    private static ForecastSeries Series(string name, params double[]?[] curves) =>
        new(name, 1, Zeros.First, Array.ConvertAll(curves, curve => curve is null ? null : new CurveForecast(curve, null)));
}
