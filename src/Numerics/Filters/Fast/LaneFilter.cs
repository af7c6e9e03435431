using System.Runtime.CompilerServices;
using Grid.Numerics.Curves;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// The fast filter: one system and window per lane, a forward pass for the likelihood and one backward pass for its gradient.
/// Its plain twin is <see cref="Plain.PlainFilter"/>.
/// </summary>
internal sealed unsafe class LaneFilter<T> : ILaneFilter where T : unmanaged, ILanes<T>
{
    private const int Decay = NelsonSiegel.Factors;
    private readonly LaneBuffer<T> _memory = new();
    private readonly FilterShape _shape;
    private readonly SystemLayout _layout;
    private readonly Measurement<T> _measurement;
    private readonly InformationUpdate<T> _update;
    private readonly LaneTransition<T> _transition;
    private readonly LaneShock<T>? _shock;
    private readonly int _states;
    private readonly int _columns;
    private readonly int _shockOffset;
    private readonly T* _system;
    private readonly T* _gradient;
    private readonly T* _total;
    private readonly T* _mean;
    private readonly T* _covariance;
    private readonly T* _product;
    private readonly T* _rootAdjoint;
    private readonly T* _shiftAdjoint;
    private LaneWindows<T> _windows;
    private FilterTape<T> _tape;

    public LaneFilter(FilterShape shape)
    {
        (_shape, _layout, _states) = (shape, new(shape), shape.States);
        _system = _memory.Take(_layout.Length);
        _gradient = _memory.Take(_layout.Length);
        _measurement = shape.Kind switch
        {
            FilterKind.Kalman => new LinearMeasurement<T>(shape, _system + _layout.Loadings),
            FilterKind.Extended => new ExtendedMeasurement<T>(shape),
            _ => new UnscentedMeasurement<T>(shape),
        };
        _columns = _measurement.Columns + (shape.CommonShock ? 1 : 0);
        _shockOffset = _measurement.Columns * shape.Maturities.Length;
        _update = new(shape.Maturities.Length, _columns);
        _transition = new(shape, _system, _gradient);
        _shock = shape.CommonShock ? new(_layout, shape.Maturities.Length, _system, _gradient) : null;
        _total = _memory.Take(1);
        _mean = _memory.Take(_states);
        _covariance = _memory.Take(_states * _states);
        _product = _memory.Take(_states * _states);
        _rootAdjoint = _memory.Take(_states * _states);
        _shiftAdjoint = _memory.Take(_columns);
        (_windows, _tape) = (new(shape, 0), new(_states, _columns, 0));
    }

    public int Lanes => T.Count;

    public bool Holds(int lane, Observations observations) => _windows.Holds(lane, observations);

    [MethodImpl(Hot)]
    public void Run(ReadOnlySpan<FilterPass?> lanes)
    {
        var months = Load(lanes);
        Begin();
        var variance = _shock?.InitialVariance ?? default;
        for (var t = 0; t < months; t++)
        {
            variance = Advance(t, variance);
        }

        // From here on the mean and covariance hold their adjoints.
        Clear(_mean, _states);
        Clear(_covariance, _states * _states);
        for (var t = months - 1; t >= 0; t--)
        {
            Retreat(t);
        }

        Finish();
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            if (lanes[lane] is { } pass)
            {
                Unload(lane, pass);
            }
        }
    }

    [MethodImpl(Hot)]
    private int Load(ReadOnlySpan<FilterPass?> lanes)
    {
        var months = 0;
        foreach (var pass in lanes)
        {
            months = Math.Max(months, pass?.Observations.Yields.Months ?? 0);
        }

        if (months > _windows.Capacity)
        {
            var capacity = months + months / 2;
            (_windows, _tape) = (new(_shape, capacity), new(_states, _columns, capacity));
        }

        for (var lane = 0; lane < lanes.Length; lane++)
        {
            if (lanes[lane] is { } pass)
            {
                _windows.Load(lane, pass.Observations);
                var values = pass.System.Values;
                for (var i = 0; i < values.Length; i++)
                {
                    Lane(_system + i, lane) = values[i];
                }
            }
        }

        return months;
    }

    [MethodImpl(Hot)]
    private void Begin()
    {
        Clear(_gradient, _layout.Length);
        Copy(_system + _layout.InitialMean, _mean, _states);
        Copy(_system + _layout.InitialCovariance, _covariance, _states * _states);
        *_total = default;
        for (var i = 0; i < _shape.Maturities.Length; i++)
        {
            var variance = _system[_layout.MeasurementVariances + i];
            _update.Precisions[i] = T.Of(1) / variance;
            _update.PrecisionsAdjoint[i] = default;
            *_total -= T.Of(0.5) * _windows.Counts[i] * T.Log(variance * T.Of(2 * Math.PI));
        }
    }

    /// <summary>Filters one month, predicts the next, and returns the next variance of the common shock.</summary>
    [MethodImpl(Hot)]
    private T Advance(int month, T variance)
    {
        var entry = _tape[month];
        nint d = _states;
        T* mean = entry.Mean, root = entry.Root, shift = entry.Shift;
        entry.ShockVariance = variance;
        if (_shape.Kind != FilterKind.Kalman)
        {
            entry.TruncationSlope = LaneTransition<T>.TruncateDecay(_mean + Decay);
        }

        Copy(_mean, mean, d);
        LaneCholesky.Factor(_covariance, root, entry.InverseRootDiagonal, d);
        Linearise(entry);
        var density = _update.Condition(_windows.Yields(month), shift, entry.ShiftCovariance);
        *_total = T.MulAdd(_windows.Weights[month], density, *_total);

        // x = a + Lδ and V = LSL′.
        for (nint j = 0; j < d; j++)
        {
            entry.State[j] = mean[j] + Dot(root + j * d, shift, j + 1);
        }

        new LaneMatrix<T>(_product, d).SetProduct(new(root, d), new(entry.ShiftCovariance, _columns), d, d, d);
        new LaneMatrix<T>(entry.Covariance, d).SetProduct(new(_product, d), new(root, 1, d), d, d, d);
        _transition.Predict(entry.State, entry.Covariance, _windows.Macro(month), _mean, _covariance);
        return _shock?.NextVariance(variance, shift[_columns - 1]) ?? default;
    }

    /// <summary>Runs <see cref="Advance"/> backwards.</summary>
    [MethodImpl(Hot)]
    private void Retreat(int month)
    {
        var entry = _tape[month];
        nint d = _states;
        var root = new LaneMatrix<T>(entry.Root, d);
        _transition.Reverse(entry.State, entry.Covariance, _windows.Macro(month), _mean, _covariance);

        // δ̄ = L′x̄, S̄ = L′V̄L (in place of V̄) and L̄ = x̄δ′ + 2V̄LS.
        new LaneMatrix<T>(_shiftAdjoint, 1).SetProduct(root.Transposed, new(_mean, 1), d, d, 1);
        new LaneMatrix<T>(_product, d).SetProduct(new(_covariance, d), root, d, d, d);
        new LaneMatrix<T>(_covariance, d).SetProduct(root.Transposed, new(_product, d), d, d, d);
        new LaneMatrix<T>(_rootAdjoint, d).SetProduct(new(_product, d), new(entry.ShiftCovariance, _columns), d, d, d);
        for (nint j = 0; j < d; j++)
        {
            for (nint m = 0; m <= j; m++)
            {
                _rootAdjoint[j * d + m] = T.MulAdd(_mean[j], entry.Shift[m], _rootAdjoint[j * d + m] * T.Of(2));
            }
        }

        if (_shock is not null)
        {
            _shiftAdjoint[_columns - 1] = _shock.ReverseVariance(entry.ShockVariance, entry.Shift[_columns - 1]);
        }

        Linearise(entry);
        _update.Reverse(_windows.Yields(month), _windows.Weights[month], entry.Shift, entry.ShiftCovariance, _shiftAdjoint, _covariance, d);
        _shock?.ReverseColumn(entry.ShockVariance, _update.ColumnsAdjoint + _shockOffset);
        _measurement.Reverse(entry.Mean, entry.Root, _update.ExpectedAdjoint, _update.ColumnsAdjoint, _mean, _rootAdjoint);
        LaneCholesky.Reverse(entry.Root, entry.InverseRootDiagonal, _rootAdjoint, _covariance, d);
        if (_shape.Kind != FilterKind.Kalman)
        {
            _mean[Decay] *= entry.TruncationSlope;
        }
    }

    [MethodImpl(Inline)]
    private void Linearise(in FilterTape<T>.Entry entry)
    {
        _measurement.Linearise(entry.Mean, entry.Root, _update.Expected, _update.Columns);
        _shock?.WriteColumn(entry.ShockVariance, _update.Columns + _shockOffset);
    }

    [MethodImpl(Hot)]
    private void Finish()
    {
        Copy(_mean, _gradient + _layout.InitialMean, _states);
        Copy(_covariance, _gradient + _layout.InitialCovariance, _states * _states);
        for (var i = 0; i < _shape.Maturities.Length; i++)
        {
            var precision = _update.Precisions[i];
            var adjoint = T.MulAdd(_update.PrecisionsAdjoint[i], precision, T.Of(0.5) * _windows.Counts[i]);
            _gradient[_layout.MeasurementVariances + i] = -precision * adjoint;
        }
    }

    [MethodImpl(Hot)]
    private void Unload(int lane, FilterPass pass)
    {
        var last = _tape[pass.Observations.Yields.Months - 1];
        pass.LogLikelihood = Lane(_total, lane);
        Extract(_gradient, lane, pass.Gradient.Values);
        Extract(last.State, lane, pass.LastState.AsSpan(0, _states));
        Extract(last.Covariance, lane, pass.LastCovariance);
        if (_shock is not null)
        {
            var shock = T.Sqrt(last.ShockVariance) * last.Shift[_columns - 1];
            pass.LastState[_states] = Lane(&shock, lane);
        }
    }

    [MethodImpl(Inline)]
    private static void Extract(T* source, int lane, Span<double> target)
    {
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = Lane(source + i, lane);
        }
    }
}
