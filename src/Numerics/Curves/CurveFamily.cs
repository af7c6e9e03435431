using Grid.Numerics.Algebra;

namespace Grid.Numerics.Curves;

/// <summary>A factor's loading as a function of z = λτ, with E = exp(−z) and S = (1 − E)/z.</summary>
public enum LoadingShape
{
    /// <summary>1.</summary>
    Level,

    /// <summary>S.</summary>
    Slope,

    /// <summary>S − E.</summary>
    Hump,

    /// <summary>S at 2z.</summary>
    FastSlope,

    /// <summary>S − E².</summary>
    EarlyHump,
}

/// <summary>A factor of a curve, and which of the curve's decays shapes its loading.</summary>
public sealed record CurveTerm(string Name, LoadingShape Shape, int Decay = 0);

/// <summary>A curve of the Nelson-Siegel family: a sum of factors times loadings (de Pooter 2007, section 3).</summary>
public sealed class CurveFamily(params CurveTerm[] terms)
{
    private static readonly CurveTerm Level = new("level", LoadingShape.Level);
    private static readonly CurveTerm Slope = new("slope", LoadingShape.Slope);
    private static readonly CurveTerm Curvature = new("curvature", LoadingShape.Hump);

    private static readonly Dictionary<Curve, CurveFamily> Families = new()
    {
        [Curve.TwoFactor] = new(Level, Slope),
        [Curve.NelsonSiegel] = new(Level, Slope, Curvature),
        [Curve.FourFactor] = new(Level, Slope, Curvature, new("slope2", LoadingShape.FastSlope)),
        [Curve.Bliss] = new(Level, Slope, Curvature with { Decay = 1 }),
        [Curve.Svensson] = new(Level, Slope, Curvature, new("curvature2", LoadingShape.Hump, 1)),
        [Curve.AdjustedSvensson] = new(Level, Slope, Curvature, new("curvature2", LoadingShape.EarlyHump, 1)),
    };

    public IReadOnlyList<CurveTerm> Terms => terms;

    public int Factors => terms.Length;

    public int Decays { get; } = terms.Max(term => term.Decay) + 1;

    public IEnumerable<string> DecayNames => Decays == 1 ? ["decay"] : ["decay", "decay2"];

    /// <summary>Null for a curve outside the family.</summary>
    public static CurveFamily? Of(Curve curve) => Families.GetValueOrDefault(curve);

    /// <summary>By factor and maturity.</summary>
    public double[][] Loadings(ReadOnlySpan<double> decays, IReadOnlyList<double> maturities) =>
        Tabulate(decays, maturities, derivative: false);

    /// <summary>By factor and maturity, each loading's derivative by its own decay.</summary>
    public double[][] Derivatives(ReadOnlySpan<double> decays, IReadOnlyList<double> maturities) =>
        Tabulate(decays, maturities, derivative: true);

    /// <summary>The curve at some factors.</summary>
    public double[] Yields(ReadOnlySpan<double> factors, ReadOnlySpan<double> decays, IReadOnlyList<double> maturities)
    {
        var yields = new double[maturities.Count];
        foreach (var (j, loading) in Loadings(decays, maturities).Index())
        {
            Dense.AddScaled(yields, factors[j], loading);
        }

        return yields;
    }

    /// <summary>The derivatives of the curve by each factor and then by each decay.</summary>
    public double[][] Jacobian(ReadOnlySpan<double> factors, ReadOnlySpan<double> decays, IReadOnlyList<double> maturities)
    {
        var byDecay = Enumerable.Range(0, Decays).Select(_ => new double[maturities.Count]).ToArray();
        foreach (var (j, derivative) in Derivatives(decays, maturities).Index())
        {
            Dense.AddScaled(byDecay[terms[j].Decay], factors[j], derivative);
        }

        return [.. Loadings(decays, maturities), .. byDecay];
    }

    private double[][] Tabulate(ReadOnlySpan<double> decays, IReadOnlyList<double> maturities, bool derivative)
    {
        var table = new double[terms.Length][];
        for (var j = 0; j < terms.Length; j++)
        {
            table[j] = new double[maturities.Count];
            for (var i = 0; i < maturities.Count; i++)
            {
                var (value, rate) = Evaluate(terms[j].Shape, decays[terms[j].Decay] * maturities[i]);
                table[j][i] = derivative ? rate * maturities[i] : value;
            }
        }

        return table;
    }

    /// <summary>A loading and its derivative by z, from S′ = (E − S)/z.</summary>
    private static (double Value, double Rate) Evaluate(LoadingShape shape, double z)
    {
        if (shape == LoadingShape.Level)
        {
            return (1, 0);
        }

        z *= shape == LoadingShape.FastSlope ? 2 : 1;
        var fading = Math.Exp(-z);

        // Near zero, Kahan's form of (1 − E)/z: the rounding of E cancels between its two uses.
        var slope =
            fading == 1 ? 1
            : Math.Abs(z) > 0.1 ? (1 - fading) / z
            : (fading - 1) / Math.Log(fading);
        var rate = Math.Abs(z) < 1e-5 ? z / 3 - 0.5 : (fading - slope) / z;
        return shape switch
        {
            LoadingShape.Slope => (slope, rate),
            LoadingShape.FastSlope => (slope, 2 * rate),
            LoadingShape.Hump => (slope - fading, rate + fading),
            _ => (slope - fading * fading, rate + 2 * fading * fading),
        };
    }
}
