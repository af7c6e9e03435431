using System.Runtime.CompilerServices;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Evaluation;

/// <summary>One forecast's place: its origin, and the position of its maturity.</summary>
internal readonly record struct ForecastCell(Month Origin, int Maturity);

/// <summary>
/// Chooses the cells on which forecasts at one horizon are compared, for every ratio, score, rank, test and figure.
/// Forecasts meet only where each of them, the benchmark and the outcome are there. A null maturity stands for the trace.
/// </summary>
internal sealed class ComparedCells
{
    /// <summary>A forecast with less of the benchmark's cells is not ranked: it would change the sample on which the others are.</summary>
    public const double RankedShare = 0.98;

    /// <summary>Ratios that differ by less are equal but for rounding.</summary>
    public const double Tie = 1e-9;

    /// <summary>Forecasts that differ by less are the same.</summary>
    public const double Rounding = 1e-12;

    private readonly ForecastSeries[] _yardstick;

    /// <summary>Each series' errors by <see cref="PlaceOf"/>. Every score and test goes over them, and curves lie far apart.</summary>
    private readonly Dictionary<ForecastSeries, double[]> _errors = new(ReferenceEqualityComparer.Instance);
    private readonly double[] _benchmarkErrors;
    private readonly int _firstOrigin;
    private (ForecastSeries? Model, double[] Errors) _latest;

    /// <param name="targets">The months forecast; null for all of them.</param>
    public ComparedCells(IReadOnlyList<ForecastSeries> series, ForecastSeries benchmark, YieldPanel actual, Period? targets)
        : this(series, benchmark, actual, CommonOrigins(series, benchmark.Horizon, targets)) { }

    /// <param name="common">As <see cref="CommonOrigins"/> gave them, perhaps for more series than these.</param>
    public ComparedCells(
        IReadOnlyList<ForecastSeries> series,
        ForecastSeries benchmark,
        YieldPanel actual,
        (Month[] Origins, int LeftOut) common
    )
    {
        (Series, Benchmark, Actual) = (series, benchmark, actual);
        (Origins, LeftOut) = common;

        // A benchmark without any forecast takes the ratios away, but not the others' own errors.
        _yardstick = Works(benchmark) ? [benchmark] : [];
        _firstOrigin = Origins.DefaultIfEmpty().Min().Index;
        _benchmarkErrors = ErrorsOf(benchmark);
    }

    public IReadOnlyList<ForecastSeries> Series { get; }

    public ForecastSeries Benchmark { get; }

    public YieldPanel Actual { get; }

    public Month[] Origins { get; }

    /// <summary>How many origins count for nobody, because some fit failed there.</summary>
    public int LeftOut { get; }

    /// <summary>Each maturity, and then the trace.</summary>
    public IEnumerable<int?> Columns => Enumerable.Range(0, Actual.Maturities.Length).Cast<int?>().Append(null);

    /// <inheritdoc cref="Accuracy.CommonOrigins"/>
    public static (Month[] Origins, int LeftOut) CommonOrigins(IReadOnlyList<ForecastSeries> series, int horizon, Period? targets)
    {
        var working = series.Where(Works).ToArray();
        var origins = series
            .SelectMany(model => model.Origins().Months())
            .Distinct()
            .Order()
            .Where(origin => targets?.Contains(origin + horizon) ?? true)
            .ToLookup(origin => working.All(model => !model.Origins().Contains(origin) || model.At(origin) is not null));
        return ([.. origins[true]], origins[false].Count());
    }

    /// <summary>The distinct origins of some cells.</summary>
    public static Month[] OriginsOf(ForecastCell[] cells) => [.. cells.Select(cell => cell.Origin).Distinct()];

    /// <summary>For each of <see cref="OriginsOf"/>, the sum of a value over its cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] ByOrigin(ForecastCell[] cells, Func<ForecastCell, double> value)
    {
        var sums = new List<double>();
        for (var k = 0; k < cells.Length; k++)
        {
            if (k == 0 || cells[k].Origin != cells[k - 1].Origin)
            {
                sums.Add(0);
            }

            sums[^1] += value(cells[k]);
        }

        return [.. sums];
    }

    /// <summary>The cells on which these forecasts meet, by origin and then by maturity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ForecastCell[] Shared(ReadOnlySpan<ForecastSeries> models, int? maturity)
    {
        var cells = new List<ForecastCell>(Origins.Length * (maturity is null ? Actual.Maturities.Length : 1));
        var errors = Array.ConvertAll([.. _yardstick, .. models], ErrorsOf);
        foreach (var origin in Origins)
        {
            for (var i = maturity ?? 0; i < (maturity + 1 ?? Actual.Maturities.Length); i++)
            {
                if (AllHave(errors, new(origin, i)))
                {
                    cells.Add(new(origin, i));
                }
            }
        }

        return [.. cells];
    }

    /// <summary>The forecast less the outcome. It is the benchmark's if only rounding parts them, lest a test find skill there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Error(ForecastSeries model, ForecastCell cell)
    {
        var (own, reference) = (ErrorsOf(model)[PlaceOf(cell)], _benchmarkErrors[PlaceOf(cell)]);
        return Math.Abs(own - reference) < Rounding ? reference : own;
    }

    /// <summary>By origin of the cells, the sum of the squared errors.</summary>
    public double[] Losses(ForecastSeries model, ForecastCell[] cells) => ByOrigin(cells, cell => SquaredError(model, cell));

    /// <summary>Those that have a cell at this maturity, or for the trace at every maturity that the benchmark has.</summary>
    public ForecastSeries[] Entrants(int? maturity)
    {
        var needed = Shared([Benchmark], maturity).Select(cell => cell.Maturity).Distinct().ToArray();
        bool Reaches(ForecastSeries model, int i) => Origins.Any(origin => AllHave([ErrorsOf(model), _benchmarkErrors], new(origin, i)));
        return needed.Length == 0 ? [] : [.. Series.Where(model => needed.All(i => Reaches(model, i)))];
    }

    /// <summary>The entrants that have <see cref="RankedShare"/> of the benchmark's cells with a quote at their origin.</summary>
    public ForecastSeries[] Ranked(int? maturity)
    {
        var all = Array.FindAll(Shared([Benchmark], maturity), cell => !double.IsNaN(Actual.At(cell.Origin, cell.Maturity)));
        return Array.FindAll(Entrants(maturity), model => all.Count(cell => AllHave([ErrorsOf(model)], cell)) >= RankedShare * all.Length);
    }

    /// <summary>The ranked forecasts with their RMSPE ratios on the cells that they all share. Empty if they share none.</summary>
    public (ForecastSeries Model, double Ratio)[] Standings(int? maturity)
    {
        var ranked = Ranked(maturity);
        var byMaturity = Shared(ranked, maturity).GroupBy(cell => cell.Maturity).Select(column => column.ToArray()).ToArray();
        double Trace(ForecastSeries model) => byMaturity.Sum(column => column.Average(cell => SquaredError(model, cell)));
        var reference = Trace(Benchmark);
        return byMaturity.Length == 0 ? [] : Array.ConvertAll(ranked, model => (model, Math.Sqrt(Trace(model) / reference)));
    }

    private static bool Works(ForecastSeries model) => model.Curves.Any(curve => curve is not null);

    private double SquaredError(ForecastSeries model, ForecastCell cell)
    {
        var error = Error(model, cell);
        return error * error;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(ForecastCell cell) => (cell.Origin.Index - _firstOrigin) * Actual.Maturities.Length + cell.Maturity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double[] ErrorsOf(ForecastSeries model) =>
        ReferenceEquals(model, _latest.Model) ? _latest.Errors : (_latest = (model, Gathered(model))).Item2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Gathered(ForecastSeries model)
    {
        if (_errors.TryGetValue(model, out var errors))
        {
            return errors;
        }

        errors = _errors[model] = new double[Origins.Length == 0 ? 0 : PlaceOf(new(Origins.Max() + 1, 0))];
        foreach (var origin in Origins)
        {
            for (var i = 0; i < Actual.Maturities.Length; i++)
            {
                errors[PlaceOf(new(origin, i))] = model.Error(origin, i, Actual);
            }
        }

        return errors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AllHave(ReadOnlySpan<double[]> errors, ForecastCell cell)
    {
        foreach (var own in errors)
        {
            if (double.IsNaN(own[PlaceOf(cell)]))
            {
                return false;
            }
        }

        return true;
    }
}
