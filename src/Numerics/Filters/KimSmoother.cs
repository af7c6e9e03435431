using Grid.Numerics.Algebra;

namespace Grid.Numerics.Filters;

/// <summary>The states of two months in a row, given all months and the regimes of both.</summary>
/// <param name="Before">Its probability is that of the two regimes together.</param>
/// <param name="Cross">The covariance of the earlier state with the later one.</param>
internal sealed record SmoothedMove(int Month, int From, int To, RegimeLaw Before, RegimeLaw After, SmallMatrix Cross);

/// <summary>
/// Kim's (1994) smoother for a linear system, which with one regime is that of Rauch, Tung and Striebel. For a move from regime j to k,
/// <code>
/// J = VΦ′P⁻¹,   x(t|T) = x(t|t) + J(x(t+1|T) − a),   V(t|T) = V + J(V(t+1|T) − P)J′
/// </code>
/// </summary>
internal static class KimSmoother
{
    /// <summary>The smoothed laws by month and regime. With regimes, the moves include that from month −1, before the window.</summary>
    public static RegimeLaw[][] Smooth(
        StateSpaceSystem system,
        Observations observations,
        FilteredMonth[] filtered,
        Action<SmoothedMove>? onMove = null
    )
    {
        var (dynamics, smoothed) = (system.Dynamics(), new RegimeLaw[filtered.Length][]);
        var later = smoothed[^1] = filtered[^1].Regimes;
        for (var t = filtered.Length - 2; t >= (system.Shape.TwoRegimes ? -1 : 0); t--)
        {
            var laws = t < 0 ? system.RegimesBeforeWindow() : filtered[t].Regimes;
            var drift = Dense.Along(
                dynamics.Intercept,
                1,
                (dynamics.MacroLoadings * SmallMatrix.Column(observations.RegressorsOf(t))).Values
            );
            var earlier = new RegimeLaw[laws.Length];
            for (var from = 0; from < laws.Length; from++)
            {
                var covariance = SmallMatrix.Square(laws[from].Covariance);
                var predicted = dynamics.Transition.Sandwich(covariance) + dynamics.Noise;
                var gain = predicted.Solve(dynamics.Transition * covariance).Transposed();
                var expected = Dense.Along(Dense.Multiply(dynamics.Transition.Values, laws[from].Mean), 1, drift);
                var pairs = new RegimeLaw[laws.Length];
                for (var to = 0; to < laws.Length; to++)
                {
                    var surprise = Dense.Along(later[to].Mean, -1, expected);
                    Dense.AddScaled(surprise.AsSpan(0, system.RegimeShift.Length), -to, system.RegimeShift);
                    var arriving =
                        laws[0].Probability * system.Move(0, to) + (laws.Length == 1 ? 0 : laws[1].Probability * system.Move(1, to));
                    var after = SmallMatrix.Square(later[to].Covariance);
                    pairs[to] = new(
                        later[to].Probability * laws[from].Probability * system.Move(from, to) / arriving,
                        Dense.Along(laws[from].Mean, 1, Dense.Multiply(gain.Values, surprise)),
                        (covariance + gain.Sandwich(after - predicted)).Values
                    );
                    onMove?.Invoke(new(t, from, to, pairs[to], later[to], gain * after));
                }

                earlier[from] = RegimeLaw.Mix(pairs);
            }

            later = earlier;
            if (t >= 0)
            {
                smoothed[t] = earlier;
            }
        }

        return smoothed;
    }
}
