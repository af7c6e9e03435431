using Grid.Numerics.Estimation;
using Grid.Numerics.Families;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

internal enum PremiaCause
{
    /// <summary>Nothing more particular than the estimates.</summary>
    Estimates,

    /// <summary>The fit is sound on nearly all dates.</summary>
    OddCurves,

    ExplosiveDynamics,

    /// <summary>To fit bonds beyond ten years, the factors grow large and cancel in yields, but not in expectations.</summary>
    LongBonds,
}

/// <summary>Where a model's premia are absurd, and the likeliest cause.</summary>
/// <param name="Cells">By row and position of the maturity.</param>
/// <param name="Worst">The one that is furthest beyond belief.</param>
internal sealed record AbsurdPremia(HashSet<(int Row, int Column)> Cells, (int Row, int Column) Worst, PremiaCause Cause)
{
    /// <summary>Whether the figures of the other dates are in doubt too.</summary>
    public bool TaintsFit => Cause != PremiaCause.OddCurves;
}

/// <summary>Judges models' premia against the sample's yields, and against each other.</summary>
internal sealed class PremiaDiagnosis
{
    public const double TenYears = 120;

    /// <summary>In points. Models whose premia lie further apart tell different stories.</summary>
    private const double WideGap = 0.5;

    /// <summary>Up to this share of the dates, the fault is sought in their curves and not in the fit.</summary>
    private const double FewDates = 0.005;

    /// <summary>The share of the yields at either end that their range leaves out, so that a wild quote hides nothing.</summary>
    private const double WildShare = 1e-4;

    /// <summary>The maturities that must be left when the long ones are gone.</summary>
    private const int FewestMaturities = 5;

    private readonly YieldPanel _yields;
    private readonly (double Low, double High) _range;

    /// <param name="yields">Those of the months or days that the premia are of.</param>
    public PremiaDiagnosis(YieldPanel yields)
    {
        _yields = yields;
        var quotes = Array.FindAll(yields.Values.ToArray(), double.IsFinite);
        Array.Sort(quotes);
        var trimmed = (int)(WildShare * quotes.Length);
        _range = (quotes[trimmed], quotes[^(trimmed + 1)]);
    }

    public static bool DisagreeWidely(double[] premia) => premia.Length > 1 && premia.Max() - premia.Min() > WideGap;

    /// <summary>Null if all are sound.</summary>
    /// <param name="model">One whose fit has not failed.</param>
    public AbsurdPremia? Of(ModelSpec spec, TermPremia model)
    {
        var parts = model.Parts!;
        var cells = Enumerable
            .Range(0, parts.Fitted.Months)
            .SelectMany(_ => Enumerable.Range(0, parts.Fitted.Maturities.Length), (row, column) => (Row: row, Column: column))
            .Where(cell => Excess(parts, cell.Row, cell.Column) > 0)
            .ToArray();
        if (cells.Length == 0)
        {
            return null;
        }

        var share = (double)cells.DistinctBy(cell => cell.Row).Count() / parts.Fitted.Months;
        return new([.. cells], cells.MaxBy(cell => Excess(parts, cell.Row, cell.Column)), Explain(spec, model, share));
    }

    private PremiaCause Explain(ModelSpec spec, TermPremia model, double shareOfDates)
    {
        if (ModelFamilies.Of(spec).LargestRoot(spec, model.Fit, TenYears) > ForecastDiagnosis.ExplosiveRoot)
        {
            return PremiaCause.ExplosiveDynamics;
        }

        var fitted = spec.FittedOf(_yields.Maturities);
        var canShorten = fitted[^1] > TenYears && fitted.Count(maturity => maturity <= TenYears) >= FewestMaturities;
        return shareOfDates <= FewDates ? PremiaCause.OddCurves
            : model.Parts!.FitsEveryMaturity && canShorten ? PremiaCause.LongBonds
            : PremiaCause.Estimates;
    }

    /// <summary>
    /// By how many points a figure passes its limits. With R the width of the yields' range, an expected rate may lie max(2, R/8)
    /// beyond that range and its own yield, and a premium may be max(5, 2R/3) in size. Below ten years the latter shrinks with the
    /// root of the maturity, as the uncertainty of future rates does.
    /// </summary>
    private double Excess(YieldDecomposition parts, int row, int column)
    {
        var width = _range.High - _range.Low;
        var expected = parts.ExpectedRate[row, column];
        var fitted = parts.Fitted[row, column];
        var outside = Math.Max(Math.Min(_range.Low, fitted) - expected, expected - Math.Max(_range.High, fitted)) - Math.Max(2, width / 8);
        var largest = Math.Max(5, 2 * width / 3) * Math.Sqrt(Math.Min(1, parts.Fitted.Maturities[column] / TenYears));
        return Math.Max(outside, Math.Abs(parts.TermPremium(row, column)) - largest);
    }
}
