using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// The Kalman, extended and unscented filters, which carry one normal law. Their plain twin is <see cref="Plain.PlainFilter"/>.
/// </summary>
internal sealed unsafe class GaussianLaneFilter<T> : LaneFilter<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int _states;
    private readonly LaneUpdate<T> _update;

    // The predicted law on the way forward, and its adjoint on the way back.
    private readonly T* _mean;
    private readonly T* _covariance;
    private FilterTape<T> _tape;

    public GaussianLaneFilter(FilterShape shape)
        : base(shape)
    {
        _states = shape.States;
        _update = LaneUpdate<T>.For(shape, System, Gradient, Noise);
        _mean = Memory.Take(_states);
        _covariance = Memory.Take(_states * _states);
        _tape = new(_states, _update.Columns, 0);
    }

    protected override void Reserve(int months) => _tape = new(_states, _update.Columns, months);

    [MethodImpl(Hot)]
    protected override void Forward(int months)
    {
        Copy(System + Layout.InitialMean, _mean, _states);
        Copy(System + Layout.InitialCovariance, _covariance, _states * _states);
        var variance = _update.Shock?.InitialVariance ?? default;
        for (var t = 0; t < months; t++)
        {
            var entry = _tape[t];
            _tape.Prefetch(t + 1);
            entry.ShockVariance = variance;
            *Total = T.MulAdd(Windows.Weights[t], _update.Filter(entry, Windows.Yields(t), _mean, _covariance), *Total);
            Transition.Predict(entry.State, entry.Covariance, Windows.Macro(t), _mean, _covariance);
            variance = _update.Shock?.NextVariance(variance, entry.Shift[_update.Columns - 1]) ?? default;
        }
    }

    [MethodImpl(Hot)]
    protected override void Backward(int months)
    {
        Clear(_mean, _states);
        Clear(_covariance, _states * _states);
        for (var t = months - 1; t >= 0; t--)
        {
            var entry = _tape[t];
            _tape.Prefetch(t - 1);
            Transition.Reverse(entry.State, entry.Covariance, Windows.Macro(t), _mean, _covariance);
            _update.Reverse(entry, Windows.Yields(t), Windows.Weights[t], _mean, _covariance);
        }

        Copy(_mean, Gradient + Layout.InitialMean, _states);
        Copy(_covariance, Gradient + Layout.InitialCovariance, _states * _states);
    }

    protected override FilteredMonth Filtered(int month, int lane)
    {
        var entry = _tape[month];
        var (variance, shift) = (entry.ShockVariance, entry.Shift[_update.Columns - 1]);
        return new([new(1, Extract(entry.State, lane, _states), Extract(entry.Covariance, lane, _states * _states))])
        {
            ShockVariance = Lane(&variance, lane),
            Shock = Math.Sqrt(Lane(&variance, lane)) * Lane(&shift, lane),
        };
    }
}
