using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Regression;

/// <summary>One month's curve. Everything is NaN in a month with too few yields.</summary>
/// <param name="Values">The factors, and then the decays.</param>
/// <param name="StandardErrors">Of the same; zero for what was not estimated.</param>
/// <param name="Residuals">The yields less the curve.</param>
/// <param name="ReferenceError">The mean standard error of the factors when the decays are fixed and none is pinned.</param>
public sealed record MonthlyCurve(double[] Values, double[] StandardErrors, double[] Residuals, double ReferenceError);

/// <summary>The first of the two steps: least squares on one month's yields. It is equal for models that share that step.</summary>
/// <param name="Range">Null for fixed decays.</param>
public sealed record CrossSection(Curve Curve, double Decay, double SecondDecay, DecayRange? Range, PinnedFactor Pinned)
{
    private CurveFamily Family => CurveFamily.Of(Curve)!;

    private double[] FixedDecays => Family.Decays == 1 ? [Decay] : [Decay, SecondDecay];

    public static CrossSection Of(ModelSpec spec) =>
        new(spec.Curve, spec.Decay, spec.Decays()[^1], spec.DecayKind == DecayKind.Monthly ? spec.DecayRange : null, spec.Pinned);

    /// <summary>Each month's curve depends on that month's yields alone.</summary>
    public MonthlyCurve[] Fit(YieldPanel yields)
    {
        var (curves, designs) = (new MonthlyCurve[yields.Months], new Dictionary<MaturityList, LeastSquares>());
        for (var t = 0; t < curves.Length; t++)
        {
            var row = yields.Row(yields.First + t).ToArray();
            var seen = Enumerable.Range(0, row.Length).Where(i => !double.IsNaN(row[i])).ToArray();
            var maturities = new MaturityList(Array.ConvertAll(seen, i => yields.Maturities[i]));
            var pinned = Pinned == PinnedFactor.None ? 0 : FactorProxies.Of(row, yields.Maturities)[(int)Pinned - 1];
            if (seen.Length < Family.Factors + (Range is null ? 0 : Family.Decays) || double.IsNaN(pinned))
            {
                curves[t] = new(
                    Unknown(Family.Factors + Family.Decays),
                    Unknown(Family.Factors + Family.Decays),
                    Unknown(row.Length),
                    double.NaN
                );
                continue;
            }

            var design = designs.GetValueOrDefault(maturities)
                ?? (designs[maturities] = new(Family.Loadings(FixedDecays, maturities.Months)));
            var curve = FitMonth(design, maturities.Months, Array.ConvertAll(seen, i => row[i]), pinned);
            curves[t] = curve with { Residuals = row };
            for (var i = 0; i < seen.Length; i++)
            {
                row[seen[i]] = curve.Residuals[i];
            }
        }

        return curves;
    }

    private static double[] Unknown(int count) => [.. Enumerable.Repeat(double.NaN, count)];

    private MonthlyCurve FitMonth(LeastSquares atFixedDecays, double[] maturities, double[] yields, double pinned)
    {
        var (factors, residuals) = atFixedDecays.Solve(yields);
        var errors = atFixedDecays.StandardErrors(residuals);
        if (Range is null && Pinned == PinnedFactor.None)
        {
            return new([.. factors, .. FixedDecays], [.. errors, .. new double[Family.Decays]], residuals, errors.Average());
        }

        // Given the decays the factors are a linear regression, so only the decays are searched.
        var decays = Range?.FromBox(
            new Marquardt(box => Regress(Range.FromBox(box), maturities, yields, pinned).Residuals) { Lower = 0, Upper = 1 }
                .MinimiseOverBox(Family.Decays, Family.Decays == 1 ? 24 : 10)
                .Point
        )
            ?? FixedDecays;
        (factors, residuals) = Regress(decays, maturities, yields, pinned);
        var jacobian = Family
            .Jacobian(factors, decays, maturities)
            .Select((column, j) => j == (int)Pinned - 1 || (j >= Family.Factors && Range is null) ? new double[column.Length] : column);
        return new([.. factors, .. decays], new LeastSquares([.. jacobian]).StandardErrors(residuals), residuals, errors.Average());
    }

    private (double[] Factors, double[] Residuals) Regress(double[] decays, double[] maturities, double[] yields, double pinned)
    {
        var (loadings, held) = (Family.Loadings(decays, maturities), (int)Pinned - 1);
        if (held < 0)
        {
            return new LeastSquares(loadings).Solve(yields);
        }

        var rest = Dense.Along(yields, -pinned, loadings[held]);
        Array.Clear(loadings[held]);
        var (factors, residuals) = new LeastSquares(loadings).Solve(rest);
        factors[held] = pinned;
        return (factors, residuals);
    }
}
