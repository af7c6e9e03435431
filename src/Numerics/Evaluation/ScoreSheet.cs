using System.Runtime.CompilerServices;
using Grid.Numerics.Forecasting;

namespace Grid.Numerics.Evaluation;

/// <summary>The sums behind one forecast's scores at one maturity, or at several together.</summary>
internal sealed class ScoreSheet
{
    private readonly BandScore.Tally _bands = new();
    private double _errors;
    private double _sizes;
    private int _count;

    /// <summary>The mean squared error; for several maturities, the sum of theirs.</summary>
    public double MeanSquare { get; private set; }

    public Scores Scores => _count == 0 ? Scores.Unknown : new(Math.Sqrt(MeanSquare), _errors / _count, _sizes / _count, _bands.Score);

    /// <param name="cells">Of one maturity.</param>
    /// <param name="banded">Those of them whose bands count.</param>
    /// <param name="lawAt">Gives the bands of such a cell.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ScoreSheet Of(
        ComparedCells compared,
        ForecastSeries model,
        ForecastCell[] cells,
        ForecastCell[] banded,
        Func<ForecastCell, YieldLaw> lawAt
    )
    {
        var sheet = new ScoreSheet { _count = cells.Length };
        foreach (var cell in cells)
        {
            var error = compared.Error(model, cell);
            sheet.MeanSquare += error * error;
            sheet._errors += error;
            sheet._sizes += Math.Abs(error);
        }

        sheet.MeanSquare /= Math.Max(1, cells.Length);
        foreach (var cell in banded)
        {
            sheet._bands.Add(lawAt(cell), compared.Actual.At(cell.Origin + model.Horizon, cell.Maturity));
        }

        return sheet;
    }

    public static ScoreSheet Sum(IEnumerable<ScoreSheet> maturities)
    {
        var sum = new ScoreSheet();
        foreach (var sheet in maturities)
        {
            sum.MeanSquare += sheet.MeanSquare;
            sum._errors += sheet._errors;
            sum._sizes += sheet._sizes;
            sum._count += sheet._count;
            sum._bands.Add(sheet._bands);
        }

        return sum;
    }
}
