using Grid.Numerics.Families.Shared;

namespace Grid.Numerics.Families.StateSpace.Parts;

/// <summary>The decay as a state (Koopman, Mallee and van der Wel 2010).</summary>
internal sealed class DecayState(int index, double fixedDecay) : AutoregressiveState(index, "decay", Scale)
{
    public const double Scale = 0.02;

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
    /// </summary>
    public override IEnumerable<Dictionary<string, double>> Hops(TwoStepEstimates estimates)
    {
        var curvature = estimates.Factors[2];
        var deviation = Math.Sqrt(curvature.Variance / (1 - curvature.Persistence * curvature.Persistence));
        (int Regime, double Offset, double Persistence)[] hops =
        [
            (0, 1.5, curvature.Persistence),
            (0, 3, curvature.Persistence),
            (0, 2.5, 0.985),
            (1, 1.5, curvature.Persistence),
            (1, 3, curvature.Persistence),
            (1, 4.5, 0.997),
            (1, -2, 0.985),
        ];
        return hops.Select(hop => new Dictionary<string, double>(Names.Zip(Start(estimates, hop.Regime), KeyValuePair.Create))
        {
            ["curvature.mean"] = curvature.Mean + hop.Offset * deviation,
            ["curvature.persistence"] = hop.Persistence,
            ["curvature.variance"] = curvature.Variance,
        });
    }
}
