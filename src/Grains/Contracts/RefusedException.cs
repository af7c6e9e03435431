namespace Grid.Grains.Contracts;

/// <summary>
/// Input or a request that cannot be accepted. The message gives the cause and the remedy, and is all that the user sees.
/// </summary>
[GenerateSerializer]
public sealed class RefusedException(string message) : Exception(message);
