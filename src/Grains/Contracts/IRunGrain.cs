namespace Grid.Grains.Contracts;

/// <summary>The coordinator of one run, keyed by the run's name. No call waits for the run's work.</summary>
public interface IRunGrain : IGrainWithStringKey
{
    /// <summary>What submitting would find cached and what it would compute. Nothing is written.</summary>
    Task<RunProgress> PreviewAsync(RunDefinition definition);

    /// <summary>Starts the run, in place of any earlier one under this name. Sending the same attempt twice starts it once.</summary>
    /// <param name="replace">
    /// Whether to end a different run that a cluster has going under the name. If not, that goes on under another.
    /// </param>
    Task<RunRecord> SubmitAsync(RunDefinition definition, string attempt, string? traceParent, bool replace = false);

    /// <summary>Refused if there is no such run.</summary>
    Task<RunRecord> StatusAsync();

    /// <summary>Takes up a cluster's run that the store says is unfinished. Does nothing if it is already going.</summary>
    Task ResumeAsync();

    /// <summary>Stops a running run and leaves it in the given state. Its stored results stay.</summary>
    Task<RunRecord> StopAsync(RunState state);

    /// <summary>Returns how many results were deleted with the run. The same attempt gets the same answer again.</summary>
    Task<int> RemoveAsync(string attempt);
}

/// <summary>What concerns all runs.</summary>
public interface ICatalogueGrain : IGrainWithIntegerKey
{
    Task<RunListing> ListAsync();

    Task<SiloListing> SilosAsync();

    /// <summary>Refuses a client whose numerics differ from the cluster's.</summary>
    Task GreetAsync(int numericsVersion);
}

public sealed record RunListing(RunRecord[] Runs);
