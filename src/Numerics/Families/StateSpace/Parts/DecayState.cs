using Grid.Numerics.Families.Shared;

namespace Grid.Numerics.Families.StateSpace.Parts;

/// <summary>The decay as a state (Koopman, Mallee and van der Wel 2010).</summary>
internal sealed class DecayState(int index, double fixedDecay, bool withShock) : AutoregressiveState(index, "decay", Scale)
{
    public const double Scale = 0.02;

    private const int Drifting = 0,
        Jumping = 1,
        Fast = 2;

    /// <summary>A decay that drifts, one that jumps about, and a fast one, in multiples of the fixed decay.</summary>
    private static readonly (double Mean, double Persistence, double Deviation)[] Regimes =
    [
        (1, 0.95, 0.08),
        (1.3, 0.7, 0.3),
        (2.2, 0.75, 0.6),
    ];

    public override int Starts => Regimes.Length;

    public override IEnumerable<double> Neutral => [fixedDecay, 0, 0];

    public override IEnumerable<double> Start(TwoStepEstimates estimates, int variant)
    {
        var (mean, persistence, deviation) = Regimes[variant];
        return [mean * fixedDecay, persistence, Math.Pow(deviation * fixedDecay, 2)];
    }

    /// <summary>
    /// This likelihood has several tops. The decay may drift slowly or jump about; and since the first months are linearised
    /// at the mean curvature, which sets how much the decay matters there, that mean may settle far to either side.
    /// Beside a common shock, a fast decay has tops too, which few starts lead to, so those hops leave from two optima.
    /// </summary>
    public override IEnumerable<Dictionary<string, double>> Hops(TwoStepEstimates estimates, int rank)
    {
        var curvature = estimates.Factors[2];
        var deviation = Math.Sqrt(curvature.Variance / (1 - curvature.Persistence * curvature.Persistence));
        Dictionary<string, double> Hop(int regime, double offset, double persistence) =>
            new(Names.Zip(Start(estimates, regime), KeyValuePair.Create))
            {
                ["curvature.mean"] = curvature.Mean + offset * deviation,
                ["curvature.persistence"] = persistence,
                ["curvature.variance"] = curvature.Variance,
            };

        if (rank == 0)
        {
            yield return Hop(Drifting, 1.5, curvature.Persistence);
            yield return Hop(Drifting, 3, curvature.Persistence);
            yield return Hop(Drifting, 2.5, 0.985);
            yield return Hop(Jumping, 1.5, curvature.Persistence);
            yield return Hop(Jumping, 3, curvature.Persistence);
            yield return Hop(Jumping, 4.5, 0.997);
            yield return withShock ? Hop(Fast, -1, curvature.Persistence) : Hop(Jumping, -2, 0.985);
        }

        if (withShock)
        {
            yield return Hop(Fast, 1.5, curvature.Persistence);
            yield return new() { ["curvature.mean"] = curvature.Mean + 1.5 * deviation };
        }
    }
}
