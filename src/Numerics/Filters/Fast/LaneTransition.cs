using System.Runtime.CompilerServices;
using Grid.Numerics.Curves;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// The prediction step a = c + Φx + Bf, P = ΦVΦ′ + Q from the filtered law N(x, V), and its adjoint.
/// A method with a size is compiled for that number of states, which unrolls its loops.
/// </summary>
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
        if (_states == Four.Value)
        {
            PredictMean<Four>(state, macro, nextMean);
            PredictCovariance<Four>(covariance, nextCovariance);
        }
        else
        {
            PredictMean<AnySize>(state, macro, nextMean);
            PredictCovariance<AnySize>(covariance, nextCovariance);
        }
    }

    /// <summary>Adds to the system's gradient, and turns the adjoints of a and P into those of x and V in place.</summary>
    [MethodImpl(Hot)]
    public void Reverse(T* state, T* covariance, T* macro, T* meanAdjoint, T* covarianceAdjoint)
    {
        if (_states == Four.Value)
        {
            ReverseMean<Four>(state, macro, meanAdjoint);
            ReverseCovariance<Four>(covariance, covarianceAdjoint);
        }
        else
        {
            ReverseMean<AnySize>(state, macro, meanAdjoint);
            ReverseCovariance<AnySize>(covariance, covarianceAdjoint);
        }
    }

    [MethodImpl(Hot)]
    public void PredictMean<TSize>(T* state, T* macro, T* nextMean)
        where TSize : struct, ISize
    {
        nint d = States<TSize>(),
            factors = _macroFactors;
        T* transition = _system + _layout.Transition,
            intercept = _system + _layout.Intercept,
            loadings = _system + _layout.MacroLoadings;
        for (nint j = 0; j < d; j++)
        {
            var carried = _diagonal ? transition[j * d + j] * state[j] : Dot(transition + j * d, state, d);
            nextMean[j] = intercept[j] + carried + Dot(loadings + j * factors, macro, factors);
        }
    }

    /// <summary>Only the lower triangle is sure to be written.</summary>
    [MethodImpl(Hot)]
    public void PredictCovariance<TSize>(T* covariance, T* nextCovariance)
        where TSize : struct, ISize
    {
        var d = States<TSize>();
        T* transition = _system + _layout.Transition,
            noise = _system + _layout.StateCovariance;
        if (!_diagonal)
        {
            Carry(covariance, _left);
            new LaneMatrix<T>(nextCovariance, d).SetProduct(new(_left, d), new(transition, 1, d), d, d, d);
            AddScaled(nextCovariance, T.Of(1), noise, d * d);
            return;
        }

        for (nint j = 0; j < d; j++, covariance += d, noise += d, nextCovariance += d)
        {
            var persistence = transition[j * d + j];
            for (nint m = 0; m < d; m++)
            {
                nextCovariance[m] = T.MulAdd(persistence * transition[m * d + m], covariance[m], noise[m]);
            }
        }
    }

    /// <summary>Writes Φ times a square matrix.</summary>
    [MethodImpl(Hot)]
    public void Carry(T* matrix, T* product)
    {
        var d = _states;
        var transition = _system + _layout.Transition;
        if (!_diagonal)
        {
            new LaneMatrix<T>(product, d).SetProduct(new(transition, d), new(matrix, d), d, d, d);
            return;
        }

        for (nint j = 0; j < d; j++)
        {
            for (nint m = 0; m < d; m++)
            {
                product[j * d + m] = transition[j * d + j] * matrix[j * d + m];
            }
        }
    }

    /// <summary>c̄ += ā, B̄ += ā·f′, Φ̄ += ā·x′, and x̄ = Φ′ā in place.</summary>
    [MethodImpl(Hot)]
    public void ReverseMean<TSize>(T* state, T* macro, T* adjoint)
        where TSize : struct, ISize
    {
        nint d = States<TSize>(),
            factors = _macroFactors;
        T* transition = _system + _layout.Transition,
            byTransition = _gradient + _layout.Transition,
            byIntercept = _gradient + _layout.Intercept,
            byLoadings = _gradient + _layout.MacroLoadings;
        for (nint j = 0; j < d; j++)
        {
            byIntercept[j] += adjoint[j];
            AddScaled(byLoadings + j * factors, adjoint[j], macro, factors);
        }

        if (_diagonal)
        {
            for (nint j = 0; j < d; j++)
            {
                byTransition[j * d + j] = T.MulAdd(adjoint[j], state[j], byTransition[j * d + j]);
                adjoint[j] *= transition[j * d + j];
            }

            return;
        }

        var product = _product;
        Clear(product, d);
        for (nint j = 0; j < d; j++)
        {
            AddScaled(byTransition + j * d, adjoint[j], state, d);
            AddScaled(product, adjoint[j], transition + j * d, d);
        }

        Copy(product, adjoint, d);
    }

    /// <summary>Q̄ += P̄, Φ̄ += 2P̄ΦV, and V̄ = Φ′P̄Φ in place.</summary>
    [MethodImpl(Hot)]
    public void ReverseCovariance<TSize>(T* covariance, T* adjoint)
        where TSize : struct, ISize
    {
        var d = States<TSize>();
        T* transition = _system + _layout.Transition,
            byTransition = _gradient + _layout.Transition,
            byNoise = _gradient + _layout.StateCovariance;
        if (!_diagonal)
        {
            AddScaled(byNoise, T.Of(1), adjoint, d * d);
            new LaneMatrix<T>(_left, d).SetProduct(new(adjoint, d), new(transition, d), d, d, d);
            new LaneMatrix<T>(_product, d).SetProduct(new(_left, d), new(covariance, d), d, d, d);
            AddScaled(byTransition, T.Of(2), _product, d * d);
            new LaneMatrix<T>(adjoint, d).SetProduct(new(transition, 1, d), new(_left, d), d, d, d);
            return;
        }

        for (nint j = 0; j < d; j++, covariance += d, adjoint += d, byNoise += d)
        {
            T persistence = transition[j * d + j],
                sum = default;
            for (nint m = 0; m < d; m++)
            {
                byNoise[m] += adjoint[m];
                var carried = adjoint[m] * transition[m * d + m];
                sum = T.MulAdd(carried, covariance[m], sum);
                adjoint[m] = carried * persistence;
            }

            byTransition[j * d + j] += sum + sum;
        }
    }

    [MethodImpl(Inline)]
    private static T SoftExcess(T x, double width, out T slope)
    {
        slope = Min(Max(T.MulAdd(x, T.Of(0.5 / width), T.Of(0.5)), default), T.Of(1));
        return T.IfGreater(x, T.Of(width), x, slope * slope * T.Of(width));
    }

    [MethodImpl(Inline)]
    private nint States<TSize>()
        where TSize : struct, ISize => TSize.Value == AnySize.Value ? _states : TSize.Value;
}
