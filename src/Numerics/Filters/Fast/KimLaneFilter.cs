using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// Kim's (1994) filter for two regimes: a Kalman step for each move from regime i to j, and then one law per regime again.
/// With the log density ℓᵢⱼ, the joint probability qᵢⱼ ∝ πᵢ·pᵢⱼ·exp ℓᵢⱼ and the share sᵢⱼ = qᵢⱼ/π′ⱼ,
/// <code>
/// π′ⱼ = Σᵢ qᵢⱼ,   xⱼ = Σᵢ sᵢⱼxᵢⱼ,   Vⱼ = Σᵢ sᵢⱼ(Vᵢⱼ + dᵢⱼdᵢⱼ′) with dᵢⱼ = xᵢⱼ − xⱼ
/// </code>
/// Its plain twin is <see cref="Plain.PlainKimFilter"/>.
/// </summary>
internal sealed unsafe class KimLaneFilter<T> : LaneFilter<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>No move is taken as less likely than exp of this, so that no regime's probability reaches zero.</summary>
    private const double LeastLogOdds = -200;

    private readonly int _states;
    private readonly LaneUpdate<T> _update;

    // A law is its mean, its covariance and then its probability. The adjoint of a law has that of the log probability.
    private readonly int _probability;
    private readonly int _law;
    private readonly T* _predicted;
    private readonly T* _adjoints;
    private readonly T* _pairAdjoints;
    private readonly T* _moves;
    private readonly T* _work;
    private readonly T* _noMacro;
    private LaneBuffer<T> _history = new();
    private FilterTape<T> _tape;
    private T* _laws;
    private T* _joint;

    public KimLaneFilter(FilterShape shape)
        : base(shape)
    {
        _states = shape.States;
        _update = LaneUpdate<T>.For(shape, System, Gradient, Noise);
        _probability = _states * (1 + _states);
        _law = _probability + 1;
        _predicted = Memory.Take(_law);
        _adjoints = Memory.Take(2 * _law);
        _pairAdjoints = Memory.Take(4 * _law);
        _moves = Memory.Take(4);
        _work = Memory.Take(_states);
        _noMacro = Memory.Take(shape.MacroFactors);
        _tape = new(_states, _update.Columns, 0);
    }

    protected override void Reserve(int months)
    {
        (_tape, _history) = (new(_states, _update.Columns, 4 * months), new());
        _laws = _history.Take(2 * (months + 1) * _law);
        _joint = _history.Take(4 * months);
    }

    [MethodImpl(Hot)]
    protected override void Forward(int months)
    {
        var stay = System + Layout.Stay;
        for (var i = 0; i < 2; i++)
        {
            var law = Law(-1, i);
            Copy(System + Layout.InitialMean, law, _states);
            AddScaled(law, T.Of(i), System + Layout.RegimeInitialShift, _states);
            Copy(System + Layout.InitialCovariance, law + _states, _states * _states);
            law[_probability] = (T.Of(1) - stay[1 - i]) / (T.Of(2) - stay[0] - stay[1]);
            _moves[3 * i] = stay[i];
            _moves[1 + i] = T.Of(1) - stay[i];
        }

        for (var t = 0; t < months; t++)
        {
            Advance(t);
        }
    }

    [MethodImpl(Hot)]
    protected override void Backward(int months)
    {
        Clear(_adjoints, 2 * _law);
        for (var t = months - 1; t >= 0; t--)
        {
            Retreat(t);
        }

        T* stay = System + Layout.Stay,
            first = _adjoints,
            second = _adjoints + _law;
        Copy(second, Gradient + Layout.RegimeInitialShift, _states);
        AddScaled(first, T.Of(1), second, _law);
        Copy(first, Gradient + Layout.InitialMean, _states);
        Copy(first + _states, Gradient + Layout.InitialCovariance, _states * _states);

        // log πᵢ = log(1 − the other regime's stay) − log(2 − both stays).
        var shared = first[_probability] / (T.Of(2) - stay[0] - stay[1]);
        Gradient[Layout.Stay] += shared - second[_probability] / _moves[1];
        Gradient[Layout.Stay + 1] += shared - (first[_probability] - second[_probability]) / _moves[2];
    }

    protected override FilteredMonth Filtered(int month, int lane) => new([Regime(Law(month, 0), lane), Regime(Law(month, 1), lane)]);

    private RegimeLaw Regime(T* law, int lane) =>
        new(Lane(law + _probability, lane), Extract(law, lane, _states), Extract(law + _states, lane, _states * _states));

    /// <summary>Month −1 is the one before the window.</summary>
    private T* Law(int month, int regime) => _laws + (2 * (month + 1) + regime) * _law;

    private T* MacroBefore(int month) => month == 0 ? _noMacro : Windows.Macro(month - 1);

    [MethodImpl(Hot)]
    private void Advance(int month)
    {
        var joint = _joint + 4 * month;
        for (var i = 0; i < 2; i++)
        {
            var before = Law(month - 1, i);
            Transition.Predict(before, before + _states, MacroBefore(month), _predicted, _predicted + _states);
            _tape.Prefetch(4 * month + 2 * i + 1);
            joint[2 * i] = _update.Filter(_tape[4 * month + 2 * i], Windows.Yields(month), _predicted, _predicted + _states);
            AddScaled(_predicted, T.Of(1), System + Layout.RegimeShift, _states);
            _tape.Prefetch(4 * month + 2 * i + 2);
            joint[2 * i + 1] = _update.Filter(_tape[4 * month + 2 * i + 1], Windows.Yields(month), _predicted, _predicted + _states);
        }

        T highest = Max(Max(joint[0], joint[1]), Max(joint[2], joint[3])),
            sum = default;
        for (var pair = 0; pair < 4; pair++)
        {
            sum += joint[pair] =
                Law(month - 1, pair / 2)[_probability] * _moves[pair] * Exp(Max(joint[pair] - highest, T.Of(LeastLogOdds)));
        }

        *Total = T.MulAdd(Windows.Weights[month], highest + T.Log(sum), *Total);
        for (var pair = 0; pair < 4; pair++)
        {
            joint[pair] /= sum;
        }

        Collapse(month, 0);
        Collapse(month, 1);
    }

    [MethodImpl(Hot)]
    private void Collapse(int month, int regime)
    {
        T* law = Law(month, regime),
            joint = _joint + 4 * month + regime;
        Clear(law, _law);
        law[_probability] = joint[0] + joint[2];
        for (var i = 0; i < 2; i++)
        {
            AddScaled(law, joint[2 * i] / law[_probability], _tape[4 * month + 2 * i + regime].State, _states);
        }

        for (var i = 0; i < 2; i++)
        {
            var entry = _tape[4 * month + 2 * i + regime];
            var share = joint[2 * i] / law[_probability];
            AddScaled(law + _states, share, entry.Covariance, _states * _states);
            Distance(entry, law);
            for (var row = 0; row < _states; row++)
            {
                AddScaled(law + _states * (1 + row), share * _work[row], _work, _states);
            }
        }
    }

    [MethodImpl(Hot)]
    private void Retreat(int month)
    {
        var surplus = Windows.Weights[month] - _adjoints[_probability] - _adjoints[_law + _probability];
        ReverseCollapse(month, 0, surplus);
        ReverseCollapse(month, 1, surplus);
        Clear(_adjoints, 2 * _law);
        for (var i = 0; i < 2; i++)
        {
            T* adjoint = _adjoints + i * _law,
                before = Law(month - 1, i);
            for (var j = 0; j < 2; j++)
            {
                var pair = _pairAdjoints + (2 * i + j) * _law;
                _tape.Prefetch(4 * (month - 1) + 2 * i + j);
                _update.Reverse(_tape[4 * month + 2 * i + j], Windows.Yields(month), pair[_probability], pair, pair + _states);
                AddScaled(adjoint, T.Of(1), pair, _law);
                AddScaled(Gradient + Layout.RegimeShift, T.Of(j), pair, _states);
                Gradient[Layout.Stay + i] += T.Of(i == j ? 1 : -1) * pair[_probability] / _moves[2 * i + j];
            }

            Transition.Reverse(before, before + _states, MacroBefore(month), adjoint, adjoint + _states);
        }
    }

    /// <summary>
    /// x̄ᵢⱼ = sᵢⱼ(x̄ⱼ + 2V̄ⱼdᵢⱼ), V̄ᵢⱼ = sᵢⱼV̄ⱼ and s̄ᵢⱼ = x̄ⱼ′dᵢⱼ + tr V̄ⱼ(Vᵢⱼ + dᵢⱼdᵢⱼ′).
    /// With λⱼ the adjoint of log π′ⱼ and w the month's weight,
    /// that of ℓᵢⱼ is sᵢⱼ(s̄ᵢⱼ − Σᵢ sᵢⱼs̄ᵢⱼ + λⱼ) + qᵢⱼ(w − λ₁ − λ₂).
    /// </summary>
    [MethodImpl(Hot)]
    private void ReverseCollapse(int month, int regime, T surplus)
    {
        T* law = Law(month, regime),
            adjoint = _adjoints + regime * _law,
            joint = _joint + 4 * month + regime;
        T average = default;
        for (var i = 0; i < 2; i++)
        {
            var entry = _tape[4 * month + 2 * i + regime];
            var pair = _pairAdjoints + (2 * i + regime) * _law;
            var share = joint[2 * i] / law[_probability];
            Clear(pair, _law);
            AddScaled(pair, share, adjoint, _probability);
            Distance(entry, law);
            pair[_probability] = Dot(adjoint, _work, _states) + Dot(adjoint + _states, entry.Covariance, _states * _states);
            for (var row = 0; row < _states; row++)
            {
                var pull = Dot(adjoint + _states * (1 + row), _work, _states);
                pair[row] += share * (pull + pull);
                pair[_probability] += pull * _work[row];
            }

            average += share * pair[_probability];
        }

        for (var i = 0; i < 2; i++)
        {
            ref var byDensity = ref _pairAdjoints[(2 * i + regime) * _law + _probability];
            byDensity = joint[2 * i] * ((byDensity - average + adjoint[_probability]) / law[_probability] + surplus);
        }
    }

    /// <summary>Writes dᵢⱼ.</summary>
    [MethodImpl(Inline)]
    private void Distance(in FilterTape<T>.Entry entry, T* law)
    {
        Copy(entry.State, _work, _states);
        AddScaled(_work, T.Of(-1), law, _states);
    }
}
