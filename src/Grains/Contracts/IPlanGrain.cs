namespace Grid.Grains.Contracts;

/// <summary>One silo's plan of a stored definition, keyed by the definition.</summary>
public interface IPlanGrain : IGrainWithStringKey
{
    /// <summary>Builds the plan ahead of the first task, which would otherwise wait for it.</summary>
    Task PrepareAsync();
}
