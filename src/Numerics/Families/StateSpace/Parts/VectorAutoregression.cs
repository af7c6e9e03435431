using Grid.Numerics.Algebra;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Models;

namespace Grid.Numerics.Families.StateSpace.Parts;

/// <summary>
/// The curve's factors moving together: Φ diagonal, full or the identity, Q diagonal or full, and the first month's law either
/// stationary or given. A stationary model has means μ, with c = (I − Φ)μ; another has intercepts, which stay finite at a unit root.
/// </summary>
/// <param name="sample">The source of the first month's law if that is not stationary.</param>
internal sealed class VectorAutoregression(ModelSpec spec, string[] factors, TwoStepEstimates? sample, double unit) : IModelPart
{
    private readonly int _size = factors.Length;
    private readonly bool _stationary = spec.InitialState == InitialState.Stationary;
    private readonly int _means = spec.Dynamics == Dynamics.RandomWalk ? 0 : factors.Length;
    private readonly (int Row, int Column)[] _coefficients = Cells(factors.Length, (i, j) =>
        spec.Dynamics == Dynamics.Var || (spec.Dynamics == Dynamics.Ar && i == j)
    );
    private readonly (int Row, int Column)[] _covariances = Cells(factors.Length, (i, j) =>
        i == j || (spec.Covariance == Covariance.Full && j < i)
    );
    private readonly SmallMatrix _sampleCovariance = sample?.FactorCovariance ?? SmallMatrix.Identity(factors.Length);

    public IEnumerable<string> Names =>
        [
            .. factors.Take(_means).Select(factor => $"{factor}.{(_stationary ? "mean" : "intercept")}"),
            .. _coefficients.Select(cell =>
                $"{factors[cell.Row]}.{(cell.Row == cell.Column ? "persistence" : $"on.{factors[cell.Column]}")}"
            ),
            .. _covariances.Select(cell =>
                $"{factors[cell.Row]}.{(cell.Row == cell.Column ? "variance" : $"covariance.{factors[cell.Column]}")}"
            ),
        ];

    public IEnumerable<Constraint> Constraints =>
        [
            .. Enumerable.Repeat(new Unbounded((_stationary ? 2 : 0.5) * unit), _means),
            .. _coefficients.Select(Constraint (_) => _stationary && spec.Dynamics == Dynamics.Ar ? new Stationary() : new Unbounded(0.1)),
            .. spec.Covariance == Covariance.Full
                ? [new CovarianceMatrix(_size, unit)]
                : Enumerable.Repeat<Constraint>(new Variance(0.5 * unit, CovarianceMatrix.Floor * unit * unit), _size),
        ];

    public IEnumerable<double> Start(TwoStepEstimates estimates, int variant)
    {
        var shocks = estimates.ShockCovariance;
        return
        [
            .. estimates.Factors.Take(_means).Select(factor => factor.Mean * (_stationary ? 1 : 1 - factor.Persistence)),
            .. _coefficients.Select(cell => cell.Row == cell.Column ? estimates.Factors[cell.Row].Persistence : 0),
            .. _covariances.Select(cell => shocks[cell.Row, cell.Column]),
        ];
    }

    public void Write(ReadOnlySpan<double> values, StateSpaceSystem system)
    {
        var (transition, noise) = Matrices(values);
        transition.CopyInto(system.Transition);
        noise.CopyInto(system.StateCovariance);
        (_stationary ? transition.StationaryCovariance(noise) : _sampleCovariance).CopyInto(system.InitialCovariance);
        for (var j = 0; j < _size; j++)
        {
            system.InitialMean[j] = _stationary ? values[j] : sample?.Factors[j].Mean ?? 0;
            system.Intercept[j] = _means == 0 ? 0 : values[j] - (_stationary ? Dense.Dot(transition.Row(j), values[.._size]) : 0);
        }
    }

    /// <summary>P = ΦPΦ′ + Q passes its adjoint on as G = Φ′GΦ + P̄, with Q̄ += G and Φ̄ += 2GΦP.</summary>
    public void PullBack(ReadOnlySpan<double> values, StateSpaceSystem system, StateSpaceSystem systemGradient, Span<double> gradient)
    {
        var (byTransition, byNoise) = (
            SmallMatrix.Leading(systemGradient.Transition, _size),
            SmallMatrix.Leading(systemGradient.StateCovariance, _size)
        );
        var byMeans = SmallMatrix.Column(systemGradient.Intercept[.._size].ToArray());
        if (_stationary)
        {
            var (transition, _) = Matrices(values);
            var carried = transition.Transposed().StationaryCovariance(SmallMatrix.Leading(systemGradient.InitialCovariance, _size));
            byNoise += carried;
            byTransition +=
                2 * (carried * transition * SmallMatrix.Leading(system.InitialCovariance, _size))
                - byMeans * new SmallMatrix(1, _size, values[.._size].ToArray());
            byMeans += SmallMatrix.Column(systemGradient.InitialMean[.._size].ToArray()) - transition.Transposed() * byMeans;
        }

        byMeans.Values.AsSpan(0, _means).CopyTo(gradient);
        var next = _means;
        foreach (var (row, column) in _coefficients)
        {
            gradient[next++] = byTransition[row, column];
        }

        foreach (var (row, column) in _covariances)
        {
            gradient[next++] = byNoise[row, column] + (row == column ? 0 : byNoise[column, row]);
        }
    }

    private static (int, int)[] Cells(int size, Func<int, int, bool> isFree) =>
        [.. from i in Enumerable.Range(0, size) from j in Enumerable.Range(0, size) where isFree(i, j) select (i, j)];

    private (SmallMatrix Transition, SmallMatrix Noise) Matrices(ReadOnlySpan<double> values)
    {
        var transition = SmallMatrix.Identity(_size);
        var noise = new SmallMatrix(_size, _size);
        var next = _means;
        foreach (var (row, column) in _coefficients)
        {
            transition[row, column] = values[next++];
        }

        foreach (var (row, column) in _covariances)
        {
            noise[row, column] = noise[column, row] = values[next++];
        }

        return (transition, noise);
    }
}
