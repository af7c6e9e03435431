namespace Grid.Grains.Contracts;

public enum RunState
{
    Running = 0,
    Finished = 1,
    Failed = 2,
    Cancelled = 3,

    /// <summary>Its process ended before it did.</summary>
    Interrupted = 4,
}

/// <summary>How many tasks of one kind a run has, how many are stored, and how many of those were there before it began.</summary>
public sealed record TaskCount(int Total = 0, int Done = 0, int Cached = 0);

/// <summary>What one silo has done for a run.</summary>
public sealed record SiloWork(string Silo, int Tasks, double Seconds);

/// <summary>A run's progress.</summary>
public sealed record RunProgress
{
    /// <summary>The fits of the study's own models and windows.</summary>
    public TaskCount Fits { get; init; } = new();

    /// <summary>Fits outside the study that its own fits start from: anchors, and nested models.</summary>
    public TaskCount SupportingFits { get; init; } = new();

    public TaskCount Forecasts { get; init; } = new();

    public TaskCount Combinations { get; init; } = new();

    public TaskCount Replications { get; init; } = new();

    /// <summary>The study's fits that stalled or reached the iteration limit.</summary>
    public int Unconverged { get; init; }

    public int Failed { get; init; }

    /// <summary>The share of the work that was not cached and is now done, with tasks weighed by their likely cost.</summary>
    public double Share { get; init; }
}

/// <summary>A run as the store knows it.</summary>
public sealed record RunRecord
{
    public required string Name { get; init; }

    /// <summary>Tells this submission from others under the same name.</summary>
    public required string Attempt { get; init; }

    /// <summary>The name that it had until another run was submitted under that.</summary>
    public string? FormerName { get; init; }

    /// <summary>The new name of the run that was going under this one's when it was submitted.</summary>
    public string? SetAside { get; init; }

    public required string Study { get; init; }

    public required string DefinitionKey { get; init; }

    public required string ManifestKey { get; init; }

    public RunState State { get; init; }

    public bool Simulated { get; init; }

    /// <summary>The look-ahead options that touch any of its results.</summary>
    public string[] LookAhead { get; init; } = [];

    public RunProgress Progress { get; init; } = new();

    public SiloWork[] Silos { get; init; } = [];

    /// <summary>How many tasks were sent again after a fault of a silo, the network or the store.</summary>
    public int Retries { get; init; }

    /// <summary>Why the run failed, or the last fault that it retried.</summary>
    public string? Message { get; init; }

    public DateTime Started { get; init; }

    public DateTime Updated { get; init; }

    /// <summary>The process that holds a local run. Null for a cluster's run, which any silo resumes.</summary>
    public RunOwner? Owner { get; init; }

    /// <summary>The W3C trace context of the command that submitted it.</summary>
    public string? TraceParent { get; init; }
}
