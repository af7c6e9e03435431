using Grid.Grains.Contracts;

namespace Grid.Grains;

/// <summary>What a silo's grains know about the silo.</summary>
/// <param name="Clustered">False for the silo inside a command, whose runs end with its process.</param>
public sealed record SiloIdentity(string Name, int Threads, bool Clustered)
{
    public int NumericsVersion { get; init; } = Numerics.NumericsVersion.Current;

    /// <summary>Whether every fit gets a span, not only searches and those that are slow or did not converge.</summary>
    public bool TraceAllFits { get; init; }

    internal void RequireNumerics(int version, string subject)
    {
        if (version != NumericsVersion)
        {
            throw new RefusedException(
                $"{subject} has numerics version {version}, but silo {Name} has version {NumericsVersion}. "
                    + "Use one release of grid everywhere, and submit the run again."
            );
        }
    }
}
