using Grid.Numerics.Algebra;
using Grid.Numerics.Simulation;

namespace Grid.Numerics.Combinations;

/// <summary>
/// Weights that are the logistic transform of latent random walks, by a regularised particle filter that also learns the variances
/// (Billio, Casarin, Ravazzolo and van Dijk 2013; Yeh 2019, equations 33–47, with the settings given there).
/// </summary>
internal sealed class ParticleWeights : IWeightLearner
{
    private const int Particles = 1000;
    private const double Bandwidth = 0.01;
    private const double LeastEffectiveShare = 0.7;
    private const double StartVariance = 0.3;
    private const int LossMonths = 12;
    private const double LossSmoothing = 0.95;

    private readonly int _members;
    private readonly bool _learning;
    private readonly Random _random;
    private readonly List<double[]> _losses = [];
    private readonly double[] _importance = [.. Enumerable.Repeat(1.0 / Particles, Particles)];

    /// <summary>Each particle's logits, its weights, the standard deviations of the logits' changes, and that of the error.</summary>
    private double[][] _particles;
    private double[] _distance;

    public ParticleWeights(int members, bool learning, Random random)
    {
        (_members, _learning, _random, _distance) = (members, learning, random, new double[members]);
        double[] start =
        [
            .. new double[members],
            .. Enumerable.Repeat(1.0 / members, members),
            .. Enumerable.Repeat(Math.Sqrt(StartVariance), members + 1),
        ];
        _particles = Array.ConvertAll(_importance, _ => (double[])start.Clone());
    }

    public void Observe(double[] forecasts, double actual)
    {
        if (!double.IsFinite(actual + Dense.Dot(forecasts, forecasts)))
        {
            return;
        }

        var logs = new double[Particles];
        var drift = _learning ? Learn(forecasts, actual) : new double[_members];
        for (var p = 0; p < Particles; p++)
        {
            Move(_particles[p], drift);
            var (error, deviation) = (actual - Dense.Dot(WeightsOf(_particles[p]), forecasts), _particles[p][^1]);
            logs[p] = Math.Log(_importance[p] / deviation) - error * error / (2 * deviation * deviation);
        }

        Softmax(logs, _importance);
        if (1 / Dense.Dot(_importance, _importance) < LeastEffectiveShare * Particles)
        {
            Resample();
        }
    }

    public double[] Weigh(double[] forecasts)
    {
        var weights = new double[_members];
        for (var p = 0; p < Particles; p++)
        {
            Dense.AddScaled(weights, _importance[p], WeightsOf(_particles[p]));
        }

        return weights;
    }

    private static void Softmax(ReadOnlySpan<double> logs, Span<double> shares)
    {
        double highest = double.NegativeInfinity,
            total = 0;
        foreach (var value in logs)
        {
            highest = Math.Max(highest, value);
        }

        for (var i = 0; i < logs.Length; i++)
        {
            total += shares[i] = Math.Exp(logs[i] - highest);
        }

        foreach (ref var share in shares)
        {
            share /= total;
        }
    }

    private Span<double> WeightsOf(double[] particle) => particle.AsSpan(_members, _members);

    /// <summary>−Δe, where e = (1 − α)·Σ αⁱ⁻¹·loss(t + 1 − i) over the last months.</summary>
    private double[] Learn(double[] forecasts, double actual)
    {
        _losses.Insert(0, Array.ConvertAll(forecasts, forecast => (forecast - actual) * (forecast - actual)));
        var (before, now) = (_distance, _distance = new double[_members]);
        foreach (var (age, losses) in _losses.Take(LossMonths).Index())
        {
            Dense.AddScaled(now, (1 - LossSmoothing) * Math.Pow(LossSmoothing, age), losses);
        }

        return Dense.Along(before, -1, now);
    }

    private void Move(double[] particle, double[] drift)
    {
        foreach (ref var deviation in particle.AsSpan(2 * _members))
        {
            deviation *= Math.Exp(Bandwidth / 2 * _random.NextNormal());
        }

        for (var member = 0; member < _members; member++)
        {
            particle[member] += drift[member] + particle[2 * _members + member] * _random.NextNormal();
        }

        Softmax(particle.AsSpan(0, _members), WeightsOf(particle));
    }

    /// <summary>Multinomial resampling.</summary>
    private void Resample()
    {
        var total = 0.0;
        var cumulative = Array.ConvertAll(_importance, share => total += share);
        _particles = Array.ConvertAll(cumulative, _ =>
        {
            var found = Array.BinarySearch(cumulative, total * _random.NextDouble());
            return (double[])_particles[Math.Min(Particles - 1, found < 0 ? ~found : found)].Clone();
        });
        Array.Fill(_importance, 1.0 / Particles);
    }
}
