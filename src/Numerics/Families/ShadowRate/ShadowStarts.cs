using Grid.Numerics.Algebra;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Panels;
using static Grid.Numerics.Families.ShadowRate.ShadowCurve;

namespace Grid.Numerics.Families.ShadowRate;

/// <summary>
/// Rough starts that ignore the bound: for a few pairs of roots, least squares on each month's forward rates, and then on the states.
/// </summary>
internal sealed class ShadowStarts(YieldPanel forwards, double unit) : IStarts
{
    private static readonly (double Slow, double Fast)[] Roots = [(0.998, 0.95), (0.998, 0.975), (0.995, 0.92), (0.999, 0.985)];

    /// <summary>One basis point, squared, for yields of an ordinary size: no start is more certain than this.</summary>
    private readonly double _leastVariance = 1e-4 * unit * unit;

    public Task<double[][]> ColdAsync()
    {
        var rows = forwards.Period.Months().Select(month => forwards.Row(month).ToArray()).Where(row => row.All(double.IsFinite)).ToArray();
        return Task.FromResult(rows.Length <= 2 * States ? [] : Array.ConvertAll(Roots, roots => Start(rows, roots.Slow, roots.Fast)));
    }

    private double[] Start(double[][] rows, double slow, double fast)
    {
        var curve = new ShadowCurve(rows.Average(row => row[^1]), slow, fast, new(States, States), 0);
        var terms = curve.Terms(Array.ConvertAll(forwards.Maturities, ahead => (int)ahead));
        var section = new LeastSquares([.. Enumerable.Range(0, States).Select(k => Array.ConvertAll(terms, term => term.Loadings[k]))]);
        var months = Array.ConvertAll(rows, row => section.Solve(Array.ConvertAll(row, rate => rate - curve.Level)));
        var states = Enumerable.Range(0, States).Select(k => Array.ConvertAll(months, month => month.Coefficients[k])).ToArray();

        var lagged = new LeastSquares([
            [.. Enumerable.Repeat(1.0, rows.Length - 1)],
            .. states.Select(path => path[..^1]),
        ]);
        var equations = Array.ConvertAll(states, path => lagged.Solve(path[1..]));
        var shocks = SmallMatrix.Build(
            States,
            States,
            (i, j) => Dense.Dot(equations[i].Residuals, equations[j].Residuals) / (rows.Length - 1) + (i == j ? _leastVariance : 0)
        );
        return ShadowSystem.ParametersOf(
            curve with
            {
                Covariance = shocks,
            },
            Array.ConvertAll(equations, equation => equation.Coefficients[0]),
            [.. equations.SelectMany(equation => equation.Coefficients[1..])],
            _leastVariance + months.Average(month => section.Variance(month.Residuals))
        );
    }
}
