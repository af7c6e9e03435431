using Grid.Numerics.Forecasting;

namespace Grid.Numerics.Evaluation;

/// <summary>Scores each forecast, and the benchmark beside it on the same cells.</summary>
internal sealed class AccuracyRows
{
    private readonly ComparedCells _compared;
    private readonly ForecastSeries _benchmark;
    private readonly bool _benchmarkHasBands;

    /// <summary>The benchmark's own, by maturity. Most rows have all its cells, and then these are its scores beside theirs too.</summary>
    private readonly Column[] _whole;

    public AccuracyRows(ComparedCells compared)
    {
        _compared = compared;
        _benchmark = compared.Benchmark;
        _benchmarkHasBands = compared.Shared([_benchmark], null).Any(cell => LawOf(_benchmark, cell).Exists);
        _whole = [.. compared.Actual.Maturities.Select((_, i) => Score(_benchmark, i, whole: null))];
    }

    /// <summary>For each maturity, and then the trace.</summary>
    public IEnumerable<AccuracyCell> Of(ForecastSeries model)
    {
        var columns = ReferenceEquals(model, _benchmark) ? _whole : [.. _whole.Select((whole, i) => Score(model, i, whole))];
        return columns.Select((column, i) => Cell(model, _compared.Actual.Maturities[i], [column])).Append(Cell(model, null, columns));
    }

    private static YieldLaw LawOf(ForecastSeries model, ForecastCell cell) => new(model.At(cell.Origin)!, cell.Maturity);

    /// <summary>A column's cells have an origin each.</summary>
    private static int Months(ForecastCell[][] columns) =>
        columns is [var only] ? only.Length : columns.SelectMany(cells => cells).Select(cell => cell.Origin.Index).Distinct().Count();

    /// <param name="whole">The benchmark's own column. Null while that is being scored.</param>
    private Column Score(ForecastSeries model, int maturity, Column? whole)
    {
        var cells = _compared.Shared([model], maturity);
        var banded = Array.FindAll(cells, cell => LawOf(model, cell).Exists && (!_benchmarkHasBands || LawOf(_benchmark, cell).Exists));
        var own = ScoreSheet.Of(_compared, model, cells, banded, cell => LawOf(model, cell));
        if (whole is null)
        {
            return new(cells, banded, own, own);
        }

        if (cells.Length == whole.Cells.Length && banded.Length == whole.Banded.Length && !banded.Any(cell => LawOf(model, cell).IsGiven))
        {
            return new(cells, banded, own, whole.Own);
        }

        YieldLaw Beside(ForecastCell cell) => LawOf(_benchmark, cell).AtLevelsOf(LawOf(model, cell));
        return new(cells, banded, own, ScoreSheet.Of(_compared, _benchmark, cells, _benchmarkHasBands ? banded : [], Beside));
    }

    private AccuracyCell Cell(ForecastSeries model, double? maturity, Column[] columns)
    {
        var scored = Array.FindAll(columns, column => column.Cells.Length > 0);
        if (scored.Length == 0)
        {
            return new(model.Model, model.Horizon, maturity, null, 0, double.NaN, double.NaN);
        }

        var own = ScoreSheet.Sum(scored.Select(column => column.Own));
        var beside = ScoreSheet.Sum(scored.Select(column => column.Benchmark));
        var cells = Array.ConvertAll(scored, column => column.Cells);
        var first = scored.Min(column => column.Cells[0].Origin) + model.Horizon;
        var last = scored.Max(column => column.Cells[^1].Origin) + model.Horizon;
        var scores = own.Scores;
        var ratio = Math.Sqrt(own.MeanSquare / beside.MeanSquare);
        bool IsExploded(ForecastCell cell) => Math.Abs(_compared.Error(model, cell)) > Accuracy.Explosion;
        return new(model.Model, model.Horizon, maturity, new(first, last), Months(cells), scores.Rmspe, ratio)
        {
            Bands = scores.Bands,
            MeanError = scores.MeanError,
            Mae = scores.Mae,
            Exploded = Months(Array.ConvertAll(cells, some => Array.FindAll(some, IsExploded))),
            Forecasts = cells.Sum(some => some.Length),
            Maturities = scored.Length,
            BandCount = Months(Array.ConvertAll(scored, column => column.Banded)),
            Benchmark = beside.Scores,
        };
    }

    /// <summary>One forecast at one maturity.</summary>
    private sealed record Column(ForecastCell[] Cells, ForecastCell[] Banded, ScoreSheet Own, ScoreSheet Benchmark);
}
