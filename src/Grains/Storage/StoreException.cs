namespace Grid.Grains.Storage;

/// <summary>A fault of the store. Its message never holds a password.</summary>
[GenerateSerializer]
public sealed class StoreException(string message, bool transient) : Exception(message)
{
    /// <summary>Whether the same call may succeed later, as when the database is restarting.</summary>
    [Id(0)]
    public bool Transient { get; } = transient;
}
