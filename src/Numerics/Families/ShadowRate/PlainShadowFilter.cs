using Grid.Numerics.Algebra;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Panels;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Families.ShadowRate;

/// <summary>
/// The extended Kalman filter of a <see cref="ShadowSystem"/> in its textbook form: the twin of the fast one, and the source of paths.
/// </summary>
internal static class PlainShadowFilter
{
    private const int States = ShadowCurve.States;

    public static FilterPath Run(StateSpaceSystem system, YieldPanel forwards)
    {
        var update = UpdateOf(system, forwards.Maturities);
        var state = new Gaussian(
            Vector<double>.Build.Dense(system.InitialMean.ToArray()),
            PlainFilter.Square(system.InitialCovariance, States)
        );
        var predicted = new List<Gaussian>();
        var filtered = new List<Gaussian>();
        var total = 0.0;
        foreach (var month in forwards.Period.Months())
        {
            var (updated, density) = update(state, forwards.Row(month).ToArray());
            predicted.Add(state);
            filtered.Add(updated);
            total += density;
            state = PlainFilter.Predict(system, updated, []);
        }

        return new(total, predicted, filtered);
    }

    /// <summary>The step of the Kalman filter on the curve's tangent at a predicted state, given the forward rates.</summary>
    public static Func<Gaussian, double[], (Gaussian State, double LogDensity)> UpdateOf(StateSpaceSystem system, double[] aheads)
    {
        var terms = ShadowSystem.TermsOf(system);
        var bound = system.CurveTerms[^1];
        var tangent = new StateSpaceSystem(new(FilterKind.Kalman, aheads, States));
        system.MeasurementVariances.CopyTo(tangent.MeasurementVariances);
        return (state, forwards) =>
        {
            var rates = forwards.ToArray();
            foreach (var (i, term) in terms.Index())
            {
                var ofState = Dense.Dot(term.Loadings, state.Mean.ToArray());
                var (excess, slope, _) = ShadowCurve.PositivePart(term.Intercept + ofState - bound, term.Deviation);
                rates[i] -= bound + excess - slope * ofState;
                for (var k = 0; k < States; k++)
                {
                    tangent.Loadings[k * rates.Length + i] = slope * term.Loadings[k];
                }
            }

            return PlainFilter.Update(tangent, state, rates);
        };
    }
}
