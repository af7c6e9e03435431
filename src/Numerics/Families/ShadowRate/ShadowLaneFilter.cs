using System.Runtime.CompilerServices;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Families.ShadowRate;

/// <summary>
/// The extended Kalman filter of a <see cref="ShadowSystem"/> in each lane, and one backward pass for its gradient. Its twin is
/// <see cref="PlainShadowFilter"/>. A month's forward rates are linearised at the predicted state a, and then enter one at a time:
/// <code>
/// z = N·b,   k = Pz,   F = z′k + R,   v = error − z′δ,   δ += kv/F,   P −= kk′/F,   log density = −(v²/F + log 2πF)/2
/// </code>
/// The filtered state is a + δ. A missing rate has 1/F = 0, which adds exact zeros. The bound and the initial law get no gradient.
/// </summary>
internal sealed unsafe class ShadowLaneFilter<T> : ILaneFilter
    where T : unmanaged, ILanes<T>
{
    private readonly LaneBuffer<T> _memory = new();
    private readonly FilterShape _shape;
    private readonly SystemLayout _layout;
    private readonly int _count;
    private readonly T* _system;
    private readonly T* _gradient;
    private LaneWindows<T> _windows;
    private LaneBuffer<T> _tape = new();
    private MonthEntry* _months;
    private RateEntry* _rates;

    public ShadowLaneFilter(FilterShape shape)
    {
        _shape = shape;
        _layout = new(shape);
        _count = shape.Maturities.Length;
        _windows = new(shape, 0);
        _system = _memory.Take(_layout.Length);
        _gradient = _memory.Take(_layout.Length);
    }

    public int Lanes => T.Count;

    public bool Holds(int lane, Observations observations) => _windows.Holds(lane, observations);

    public void Run(ReadOnlySpan<FilterPass?> lanes)
    {
        var months = Load(lanes);
        var total = Forward(months);
        Clear(_gradient, _layout.Length);
        Backward(months);
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            if (lanes[lane] is not { } pass)
            {
                continue;
            }

            var last = _months + pass.Observations.Yields.Months - 1;
            pass.LogLikelihood = Lane(&total, lane);
            pass.Last = new([new(1, Read((T*)&last->State, lane, new double[3]), Read((T*)&last->Covariance, lane, new double[9]))]);
            Read(_gradient, lane, pass.Gradient.Values);
        }
    }

    private static double[] Read(T* source, int lane, double[] values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Lane(source + i, lane);
        }

        return values;
    }

    private int Load(ReadOnlySpan<FilterPass?> lanes)
    {
        var months = 0;
        foreach (var pass in lanes)
        {
            months = Math.Max(months, pass?.Observations.Yields.Months ?? 0);
        }

        if (months > _windows.Capacity)
        {
            (_windows, _tape) = (new(_shape, months + months / 2), new());
            _months = (MonthEntry*)_tape.Take(_windows.Capacity * (sizeof(MonthEntry) / sizeof(T)));
            _rates = (RateEntry*)_tape.Take(_windows.Capacity * _count * (sizeof(RateEntry) / sizeof(T)));
        }

        for (var lane = 0; lane < lanes.Length; lane++)
        {
            if (lanes[lane] is { } pass)
            {
                _windows.Load(lane, pass.Observations);
                for (var i = 0; i < _layout.Length; i++)
                {
                    Lane(_system + i, lane) = pass.System.Values[i];
                }
            }
        }

        return months;
    }

    [MethodImpl(Inline)]
    private LaneTriple<T> Loadings(int rate)
    {
        var first = _system + _layout.Loadings + rate;
        return new(first[0], first[_count], first[2 * _count]);
    }

    [MethodImpl(Hot)]
    private T Forward(int months)
    {
        var transition = *(LaneSquare<T>*)(_system + _layout.Transition);
        var mean = *(LaneTriple<T>*)(_system + _layout.InitialMean);
        var covariance = *(LaneSquare<T>*)(_system + _layout.InitialCovariance);
        T total = default;
        for (var t = 0; t < months; t++)
        {
            var month = _months + t;
            (month->Mean, month->Covariance) = (mean, covariance);
            Linearise(month, _rates + t * _count, _windows.Yields(t));
            total += Update(month, _rates + t * _count, _windows.Yields(t));

            // Past the end of its window a lane rests, since explosive dynamics would overflow there.
            var running = t + 1 < months ? _windows.Weights[t + 1] : default;
            mean = running * (*(LaneTriple<T>*)(_system + _layout.Intercept) + transition * month->State);
            var carried = transition.TimesTransposed(month->Covariance).TimesTransposed(transition);
            carried = new(running * carried.X, running * carried.Y, running * carried.Z);
            covariance = (carried + *(LaneSquare<T>*)(_system + _layout.StateCovariance)).Mirrored();
        }

        return total;
    }

    [MethodImpl(Hot)]
    private void Linearise(MonthEntry* month, RateEntry* rates, T* observed)
    {
        var terms = _system + _layout.CurveTerms;
        var bound = terms[2 * _count];
        for (var i = 0; i < _count; i++)
        {
            var (excess, deviation) = (terms[i] + Loadings(i).Dot(month->Mean) - bound, terms[_count + i]);
            var score = excess / deviation;
            var slope = LaneNormal.Distribution(score, out var density);
            (rates[i].Score, rates[i].Slope, rates[i].Density) = (score, slope, density);
            rates[i].Innovation = IfSeen(observed[i], observed[i] - bound - T.MulAdd(excess, slope, deviation * density), default);
        }
    }

    /// <summary>Turns the month's covariance from the predicted into the filtered one, and returns its log density.</summary>
    [MethodImpl(Hot)]
    private T Update(MonthEntry* month, RateEntry* rates, T* observed)
    {
        var covariance = month->Covariance.Mirrored();
        var shift = default(LaneTriple<T>);
        var (squares, determinant) = (default(T), T.Of(1));
        for (var i = 0; i < _count; i++)
        {
            var tangent = rates[i].Slope * Loadings(i);
            var gain = covariance * tangent;
            var variance = tangent.Dot(gain) + _system[_layout.MeasurementVariances + i];

            // A variance that rounding has made negative must spoil the likelihood, even if a second one mends the product's sign.
            variance = T.IfGreater(variance, default, variance, T.Of(double.NaN));
            var precision = IfSeen(observed[i], T.Of(1) / variance, default);
            var innovation = rates[i].Innovation - tangent.Dot(shift);
            (rates[i].Gain, rates[i].Precision, rates[i].Innovation) = (gain, precision, innovation);
            shift = shift.Plus(precision * innovation, gain);
            covariance = covariance.PlusOuter(-precision * gain, gain).Mirrored();
            squares = T.MulAdd(precision * innovation, innovation, squares);
            determinant *= IfSeen(observed[i], T.Of(2 * Math.PI) * variance, T.Of(1));

            // A longer product of small variances could underflow.
            if (i % 8 == 7)
            {
                squares += T.Log(determinant);
                determinant = T.Of(1);
            }
        }

        (month->Shift, month->State, month->Covariance) = (shift, month->Mean + shift, covariance);
        return T.Of(-0.5) * (squares + T.Log(determinant));
    }

    [MethodImpl(Hot)]
    private void Backward(int months)
    {
        var transition = *(LaneSquare<T>*)(_system + _layout.Transition);
        var transposed = transition.Transposed();
        var byIntercept = (LaneTriple<T>*)(_gradient + _layout.Intercept);
        var byTransition = (LaneSquare<T>*)(_gradient + _layout.Transition);
        var byShocks = (LaneSquare<T>*)(_gradient + _layout.StateCovariance);
        var (byMean, byCovariance) = (default(LaneTriple<T>), default(LaneSquare<T>));
        for (var t = months - 1; t >= 0; t--)
        {
            // With ā and P̄ the adjoints of next month's prediction: ρ̄ += ā·x′ + 2P̄ρV, x̄ = ρ′ā and V̄ = ρ′P̄ρ.
            var month = _months + t;
            var pulled = byCovariance.TimesTransposed(transposed);
            var spread = pulled.TimesTransposed(month->Covariance);
            *byIntercept += byMean;
            *byShocks += byCovariance;
            *byTransition += (spread + spread).PlusOuter(byMean, month->State);
            byMean = transposed * byMean;
            byCovariance = transposed.TimesTransposed(pulled.Transposed()).Mirrored();
            ReverseUpdate(month, _rates + t * _count, ref byMean, ref byCovariance);
        }
    }

    /// <summary>
    /// Turns the adjoints of the filtered law into those of the predicted one. Undoing each rate's step gives the law before it.
    /// </summary>
    [MethodImpl(Hot)]
    private void ReverseUpdate(MonthEntry* month, RateEntry* rates, ref LaneTriple<T> meanAdjoint, ref LaneSquare<T> covarianceAdjoint)
    {
        var covariance = month->Covariance.Mirrored();
        var shift = month->Shift;
        var byCovariance = covarianceAdjoint.Mirrored();
        var byShift = meanAdjoint;
        var half = T.Of(0.5);
        for (var i = _count - 1; i >= 0; i--)
        {
            var (gain, precision, innovation) = (rates[i].Gain, rates[i].Precision, rates[i].Innovation);
            var tangent = rates[i].Slope * Loadings(i);
            shift = shift.Plus(-precision * innovation, gain);
            covariance = covariance.PlusOuter(precision * gain, gain).Mirrored();

            var (spread, along) = (byCovariance * gain, byShift.Dot(gain));
            var byInnovation = precision * (along - innovation);
            var byPrecision = (along - half * innovation) * innovation - gain.Dot(spread);
            var byVariance = -precision * T.MulAdd(precision, byPrecision, half);
            var byGain = (precision * innovation * byShift).Plus(-(precision + precision), spread).Plus(byVariance, tangent);
            var byTangent = (covariance * byGain).Plus(byVariance, gain).Plus(-byInnovation, shift);
            byCovariance = byCovariance.PlusOuter(half * byGain, tangent).PlusOuter(tangent, half * byGain).Mirrored();
            byShift = byShift.Plus(-byInnovation, tangent);
            _gradient[_layout.MeasurementVariances + i] += byVariance;
            meanAdjoint = meanAdjoint.Plus(ReverseRate(i, month, rates + i, byInnovation, byTangent), Loadings(i));
        }

        covarianceAdjoint = byCovariance;
    }

    /// <summary>
    /// Adds to the gradient by a(n), b(n) and σ(n), and returns that by the excess u = a(n) + b′x − bound.
    /// The rate moves by N with u and by n with σ, and N itself by n/σ with u and by −(u/σ)·n/σ with σ.
    /// </summary>
    [MethodImpl(Inline)]
    private T ReverseRate(int i, MonthEntry* month, RateEntry* rate, T byError, in LaneTriple<T> byTangent)
    {
        var byScore = Loadings(i).Dot(byTangent) * rate->Density / _system[_layout.CurveTerms + _count + i];
        var byExcess = byScore - byError * rate->Slope;
        var byLoadings = (rate->Slope * byTangent).Plus(byExcess, month->Mean);
        _gradient[_layout.CurveTerms + i] += byExcess;
        _gradient[_layout.CurveTerms + _count + i] -= T.MulAdd(byError, rate->Density, byScore * rate->Score);
        _gradient[_layout.Loadings + i] += byLoadings.X;
        _gradient[_layout.Loadings + _count + i] += byLoadings.Y;
        _gradient[_layout.Loadings + 2 * _count + i] += byLoadings.Z;
        return byExcess;
    }

    [MethodImpl(Inline)]
    private static T IfSeen(T observed, T then, T otherwise) => T.IfGreater(observed, T.Of(double.NegativeInfinity), then, otherwise);

    /// <summary>a, δ, and the filtered law.</summary>
    private struct MonthEntry
    {
        public LaneTriple<T> Mean;
        public LaneTriple<T> Shift;
        public LaneTriple<T> State;
        public LaneSquare<T> Covariance;
    }

    /// <summary>u/σ with its N and n; then k, 1/F and v.</summary>
    private struct RateEntry
    {
        public T Score;
        public T Slope;
        public T Density;
        public LaneTriple<T> Gain;
        public T Precision;
        public T Innovation;
    }
}
