namespace Grid.Grains.Contracts;

/// <param name="Runs">Those that it has tasks of in hand.</param>
/// <param name="Coordinates">Those whose tasks it hands out.</param>
public sealed record SiloReport(string Silo, int Threads, string[] Runs, string[] Coordinates);

public sealed record SiloListing(SiloReport[] Silos);

/// <summary>Answers for the silo that it is on, and is keyed by that silo's address.</summary>
public interface ISiloGrain : IGrainWithStringKey
{
    Task<SiloReport> ReportAsync();

    /// <summary>Builds the plan of a stored definition ahead of the first task, which would otherwise wait for it.</summary>
    Task PrepareAsync(string definitionKey);
}
