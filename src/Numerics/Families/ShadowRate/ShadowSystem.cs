using Grid.Numerics.Algebra;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Simd;
using static Grid.Numerics.Families.ShadowRate.ShadowCurve;

namespace Grid.Numerics.Families.ShadowRate;

/// <summary>
/// The shadow-rate model as a system: states x(t+1) = μ + ρx(t) + η from x = 0 and P = 100·I, and forward rates with one variance of noise.
/// Its curve terms are a(n) for each forward rate, then σ(n) for each, and last the bound.
/// </summary>
/// <param name="aheads">The months until each forward rate starts.</param>
/// <param name="unit">The yields' <see cref="YieldScale"/>, in which P, the floors and the large moves are stated.</param>
internal sealed class ShadowSystem(int[] aheads, double bound, double unit) : IParametrisedSystem
{
    private const double InitialVariance = 100;

    // Where each part starts among the parameters, after δ₀.
    private const int Intercept = 1;
    private const int Transition = Intercept + States;
    private const int Roots = Transition + States * States;
    private const int Shocks = Roots + 2;
    private const int Noise = Shocks + States * (States + 1) / 2;

    public static string[] StateNames { get; } = ["x1", "x2", "x3"];

    public FilterShape Shape { get; } =
        new(FilterKind.Kalman, Array.ConvertAll(aheads, ahead => (double)ahead), States) { CurveTerms = 2 * aheads.Length + 1 };

    public int CurveFactors => States;

    public IReadOnlyList<string> ParameterNames =>
        [
            "shadow_rate.intercept",
            .. StateNames.Select(state => $"{state}.intercept"),
            .. StateNames.SelectMany(_ => StateNames, (state, lagged) => $"{state}.on.{lagged}"),
            "pricing.root1",
            "pricing.root2",
            .. SymmetricMatrix.Names(StateNames),
            "noise.variance",
        ];

    public ParameterLayout Layout { get; } =
        new([new CentredDynamics(unit), new PricingRoots(), new CovarianceMatrix(States, unit), Variance.OfNoise(unit)]);

    public static double[] ParametersOf(ShadowCurve curve, double[] intercept, double[] transition, double noise) =>
        [curve.Level, .. intercept, .. transition, curve.SlowRoot, curve.FastRoot, .. SymmetricMatrix.Pack(curve.Covariance), noise];

    public static ShadowCurve CurveAt(double[] parameters, double bound) =>
        new(parameters[0], parameters[Roots], parameters[Roots + 1], SymmetricMatrix.Unpack(parameters[Shocks..Noise], States), bound);

    /// <summary>The terms of each forward rate that a system, or its gradient, holds.</summary>
    public static ForwardTerms[] TermsOf(StateSpaceSystem system)
    {
        var count = system.Shape.Maturities.Length;
        var terms = new ForwardTerms[count];
        for (var i = 0; i < count; i++)
        {
            double[] loadings = [system.Loadings[i], system.Loadings[count + i], system.Loadings[2 * count + i]];
            terms[i] = new(system.CurveTerms[i], loadings, system.CurveTerms[count + i]);
        }

        return terms;
    }

    public LaneChannel ChannelOn(LaneScheduler scheduler) =>
        scheduler.ChannelFor(
            $"shadow rate {aheads.Length}",
            () => WideLanes.IsSupported ? new ShadowLaneFilter<WideLanes>(Shape) : new ShadowLaneFilter<PortableLanes>(Shape)
        );

    public StateSpaceSystem SystemAt(double[] parameters) => Write(parameters, new(Shape));

    public StateSpaceSystem Write(double[] parameters, StateSpaceSystem system)
    {
        var curve = CurveAt(parameters, bound);
        parameters.AsSpan(Intercept..Transition).CopyTo(system.Intercept);
        parameters.AsSpan(Transition..Roots).CopyTo(system.Transition);
        curve.Covariance.CopyInto(system.StateCovariance);
        (InitialVariance * unit * unit * SmallMatrix.Identity(States)).CopyInto(system.InitialCovariance);
        system.MeasurementVariances.Fill(parameters[Noise]);
        system.CurveTerms[^1] = bound;
        foreach (var (i, terms) in curve.Terms(aheads).Index())
        {
            system.CurveTerms[i] = terms.Intercept;
            system.CurveTerms[aheads.Length + i] = terms.Deviation;
            for (var k = 0; k < States; k++)
            {
                system.Loadings[k * aheads.Length + i] = terms.Loadings[k];
            }
        }

        return system;
    }

    public double[] PullBack(double[] parameters, StateSpaceSystem system, StateSpaceSystem gradient)
    {
        var byCurve = CurveAt(parameters, bound).PullBack(aheads, TermsOf(gradient));
        var byCovariance = byCurve.Covariance + SmallMatrix.Square(gradient.StateCovariance.ToArray());
        return
        [
            byCurve.Level,
            .. gradient.Intercept,
            .. gradient.Transition,
            byCurve.SlowRoot,
            byCurve.FastRoot,
            .. SymmetricMatrix.PackGradient(byCovariance),
            gradient.MeasurementVariances.ToArray().Sum(),
        ];
    }

    /// <summary>
    /// δ₀, μ and ρ. The data tell δ₀ + x₁ well but δ₀ hardly at all, so the free coordinates give the intercept m of the states
    /// with δ₀ + x₁ in place of x₁, which stays put as δ₀ moves: μ = m − δ₀·(I − ρ)·e₁.
    /// </summary>
    private sealed class CentredDynamics(double unit) : Constraint
    {
        private readonly double _levelScale = 5 * unit;

        public override int Size => Roots;

        public override void ToValues(ReadOnlySpan<double> free, Span<double> values)
        {
            free.CopyTo(values);
            values[0] *= _levelScale;
            for (var k = 0; k < States; k++)
            {
                values[Intercept + k] = unit * free[Intercept + k] - values[0] * Leak(free, k);
            }
        }

        public override void ToFree(ReadOnlySpan<double> values, Span<double> free)
        {
            values.CopyTo(free);
            free[0] /= _levelScale;
            for (var k = 0; k < States; k++)
            {
                free[Intercept + k] = (values[Intercept + k] + values[0] * Leak(values, k)) / unit;
            }
        }

        public override void PullBack(ReadOnlySpan<double> free, Span<double> gradient)
        {
            for (var k = 0; k < States; k++)
            {
                gradient[0] -= gradient[Intercept + k] * Leak(free, k);
                gradient[Transition + k * States] += gradient[Intercept + k] * _levelScale * free[0];
                gradient[Intercept + k] *= unit;
            }

            gradient[0] *= _levelScale;
        }

        /// <summary>An element of (I − ρ)·e₁.</summary>
        private static double Leak(ReadOnlySpan<double> block, int state) => (state == 0 ? 1 : 0) - block[Transition + state * States];
    }
}
