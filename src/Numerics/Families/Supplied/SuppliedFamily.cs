using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;

namespace Grid.Numerics.Families.Supplied;

/// <summary>Forecasts from a user's file. A fit only looks them up, and what the file lacks is missing, not failed.</summary>
internal sealed class SuppliedFamily : ModelFamily
{
    private const string Rows = "rows";

    private static readonly Comparer<SuppliedCurve> Order = Comparer<SuppliedCurve>.Create(
        (first, second) => (first.Origin, first.Horizon).CompareTo((second.Origin, second.Horizon))
    );

    public override IReadOnlyList<Setting> Settings => [ModelSettings.File];

    public override bool IsSupplied => true;

    public override bool Claims(ModelSpec spec) => spec.File is not null;

    public override bool FitsEachHorizon(ModelSpec spec) => true;

    public override string? Unsuited(ModelSpec spec, double[] fitted) => spec.Supplied is null ? "its file has not been read" : null;

    public override Absence WhyMissing(bool isFitted, bool isQuotedAtOrigin) => Absence.NotInFile;

    public override Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler)
    {
        var curves = problem.Spec.Supplied!.Curves;
        var found = Array.BinarySearch(curves, new(problem.Window.Yields.Last, problem.Horizon, []), Order);
        return Task.FromResult(new ModelFit { Own = new() { [Rows] = found < 0 ? [] : [.. curves[found].Rows.SelectMany(row => row)] } });
    }

    public override CurveForecast Forecast(ModelFit fit, ForecastRequest request)
    {
        var levels = request.Spec.Supplied!.Levels;
        var rows = fit.Own![Rows]
            .Chunk(2 + 2 * levels.Length)
            .IntersectBy(request.Spec.FittedOf(request.Maturities), row => row[0])
            .ToDictionary(row => row[0]);
        double[] Column(int column) =>
            Array.ConvertAll(request.Maturities, maturity => rows.GetValueOrDefault(maturity)?[column] ?? double.NaN);
        GivenBand[] bands = [.. levels.Select((level, k) => new GivenBand(level, Column(2 + 2 * k), Column(3 + 2 * k)))];
        if (bands.Length == 0 || !request.WithDeviations)
        {
            return new(Column(1), null);
        }

        // A combination averages standard deviations, for which the widest band is taken as normal.
        var reach = UnitLaw.Gaussian.Reach(levels[^1]);
        return new(Column(1), [.. bands[^1].Upper.Zip(bands[^1].Lower, (upper, lower) => (upper - lower) / (2 * reach))]) { Given = bands };
    }
}
