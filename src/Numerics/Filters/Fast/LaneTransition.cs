using System.Runtime.CompilerServices;
using Grid.Numerics.Curves;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>The prediction step a = c + Φx + Bf, P = ΦVΦ′ + Q from the filtered law N(x, V), and its adjoint.</summary>
internal sealed unsafe class LaneTransition<T>
    where T : unmanaged, ILanes<T>
{
    private readonly LaneBuffer<T> _memory = new();
    private readonly SystemLayout _layout;
    private readonly nint _states;
    private readonly nint _macroFactors;
    private readonly bool _diagonal;
    private readonly T* _system;
    private readonly T* _gradient;
    private readonly T* _left;
    private readonly T* _product;

    public LaneTransition(FilterShape shape, T* system, T* gradient)
    {
        _layout = new(shape);
        (_states, _macroFactors, _diagonal) = (shape.States, shape.MacroFactors, shape.DiagonalTransition);
        _system = system;
        _gradient = gradient;
        _left = _memory.Take(shape.States * shape.States);
        _product = _memory.Take(shape.States * shape.States);
    }

    /// <summary>Applies <see cref="DecayBounds.Truncate"/> in place and returns its derivative.</summary>
    [MethodImpl(Hot)]
    public static T TruncateDecay(T* decay)
    {
        var below = SoftExcess(T.Of(DecayBounds.Lower) - *decay, DecayBounds.Rounding * DecayBounds.Lower, out var belowSlope);
        var above = SoftExcess(*decay - T.Of(DecayBounds.Upper), DecayBounds.Rounding * DecayBounds.Upper, out var aboveSlope);
        *decay += below - above;
        return T.Of(1) - belowSlope - aboveSlope;
    }

    [MethodImpl(Hot)]
    public void Predict(T* state, T* covariance, T* macro, T* nextMean, T* nextCovariance)
    {
        var d = _states;
        T* transition = _system + _layout.Transition,
            noise = _system + _layout.StateCovariance;
        for (nint j = 0; j < d; j++)
        {
            var carried = _diagonal ? transition[j * d + j] * state[j] : Dot(transition + j * d, state, d);
            var driven = Dot(_system + _layout.MacroLoadings + j * _macroFactors, macro, _macroFactors);
            nextMean[j] = _system[_layout.Intercept + j] + carried + driven;
        }

        if (!_diagonal)
        {
            new LaneMatrix<T>(_left, d).SetProduct(new(transition, d), new(covariance, d), d, d, d);
            new LaneMatrix<T>(nextCovariance, d).SetProduct(new(_left, d), new(transition, 1, d), d, d, d);
            AddScaled(nextCovariance, T.Of(1), noise, d * d);
            return;
        }

        for (nint j = 0; j < d; j++)
        {
            for (nint m = 0; m <= j; m++)
            {
                nextCovariance[j * d + m] = T.MulAdd(
                    transition[j * d + j] * transition[m * d + m],
                    covariance[j * d + m],
                    noise[j * d + m]
                );
            }
        }
    }

    /// <summary>Adds to the system's gradient, and turns the adjoints of a and P into those of x and V in place.</summary>
    [MethodImpl(Hot)]
    public void Reverse(T* state, T* covariance, T* macro, T* meanAdjoint, T* covarianceAdjoint)
    {
        var d = _states;
        AddScaled(_gradient + _layout.Intercept, T.Of(1), meanAdjoint, d);
        AddScaled(_gradient + _layout.StateCovariance, T.Of(1), covarianceAdjoint, d * d);
        for (nint j = 0; j < d; j++)
        {
            AddScaled(_gradient + _layout.MacroLoadings + j * _macroFactors, meanAdjoint[j], macro, _macroFactors);
        }

        if (_diagonal)
        {
            ReverseDiagonal(state, covariance, meanAdjoint, covarianceAdjoint);
        }
        else
        {
            ReverseFull(state, covariance, meanAdjoint, covarianceAdjoint);
        }
    }

    [MethodImpl(Hot)]
    private void ReverseDiagonal(T* state, T* covariance, T* meanAdjoint, T* covarianceAdjoint)
    {
        var d = _states;
        var transition = _system + _layout.Transition;
        for (nint j = 0; j < d; j++)
        {
            T persistence = transition[j * d + j],
                sum = default;
            for (nint m = 0; m < d; m++)
            {
                var carried = covarianceAdjoint[j * d + m] * transition[m * d + m];
                sum = T.MulAdd(carried, covariance[j * d + m], sum);
                covarianceAdjoint[j * d + m] = carried * persistence;
            }

            _gradient[_layout.Transition + j * d + j] += T.MulAdd(meanAdjoint[j], state[j], sum + sum);
            meanAdjoint[j] *= persistence;
        }
    }

    /// <summary>Φ̄ += ā·x′ + 2P̄ΦV, x̄ = Φ′ā and V̄ = Φ′P̄Φ.</summary>
    [MethodImpl(Hot)]
    private void ReverseFull(T* state, T* covariance, T* meanAdjoint, T* covarianceAdjoint)
    {
        var d = _states;
        var transition = new LaneMatrix<T>(_system + _layout.Transition, d);
        var gradient = _gradient + _layout.Transition;
        new LaneMatrix<T>(_left, d).SetProduct(new(covarianceAdjoint, d), transition, d, d, d);
        new LaneMatrix<T>(_product, d).SetProduct(new(_left, d), new(covariance, d), d, d, d);
        AddScaled(gradient, T.Of(2), _product, d * d);
        for (nint j = 0; j < d; j++)
        {
            AddScaled(gradient + j * d, meanAdjoint[j], state, d);
        }

        new LaneMatrix<T>(covarianceAdjoint, d).SetProduct(transition.Transposed, new(_left, d), d, d, d);
        new LaneMatrix<T>(_product, 1).SetProduct(transition.Transposed, new(meanAdjoint, 1), d, d, 1);
        Copy(_product, meanAdjoint, d);
    }

    [MethodImpl(Inline)]
    private static T SoftExcess(T x, double width, out T slope)
    {
        slope = Min(Max(T.MulAdd(x, T.Of(0.5 / width), T.Of(0.5)), default), T.Of(1));
        return T.IfGreater(x, T.Of(width), x, slope * slope * T.Of(width));
    }
}
