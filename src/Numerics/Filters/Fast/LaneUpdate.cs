using Grid.Numerics.Simd;

namespace Grid.Numerics.Filters.Fast;

/// <summary>One month's step from the predicted law N(a, P) to the filtered law N(x, V), and its adjoint.</summary>
internal abstract unsafe class LaneUpdate<T>(FilterShape shape, T* system, T* gradient)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The number of unknowns that the yields load on. The common shock, if there is one, is the last.</summary>
    public abstract int Columns { get; }

    public LaneShock<T>? Shock { get; } = shape.CommonShock ? new(new(shape), shape.Maturities.Length, system, gradient) : null;

    protected LaneBuffer<T> Memory { get; } = new();

    public static LaneUpdate<T> For(FilterShape shape, T* system, T* gradient, LaneNoise<T> noise) =>
        MovingCurve<T>.ColumnsOf(shape) switch
        {
            4 => new PrecisionUpdate<T, Four, Four>(shape, new MovingCurve<T>(shape), system, gradient, noise),
            5 => new PrecisionUpdate<T, Four, Five>(shape, new MovingCurve<T>(shape), system, gradient, noise),
            6 => new PrecisionUpdate<T, Four, Six>(shape, new MovingCurve<T>(shape), system, gradient, noise),

            // The GARCH model of three separate factors.
            _ when shape is { Kind: FilterKind.Kalman, States: 3, CommonShock: true, DiagonalTransition: true, FreeLoadings: false } =>
                new PrecisionUpdate<T, Three, Four>(
                    shape,
                    new FixedCurve<T, Three>(shape, system + new SystemLayout(shape).Loadings),
                    system,
                    gradient,
                    noise
                ),
            _ => new RootUpdate<T>(shape, system, gradient, noise),
        };

    /// <summary>Fills an entry whose shock variance is set, and returns the log density without its Σ log 2πR.</summary>
    /// <param name="predictedCovariance">Only its lower triangle is read.</param>
    public abstract T Filter(in FilterTape<T>.Entry entry, T* yields, T* predictedMean, T* predictedCovariance);

    /// <summary>Turns the adjoints of x and V into those of a and P in place.</summary>
    /// <param name="weight">The adjoint of the log density.</param>
    public abstract void Reverse(in FilterTape<T>.Entry entry, T* yields, T weight, T* meanAdjoint, T* covarianceAdjoint);
}
