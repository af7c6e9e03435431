namespace Grid.Tests.Support;

/// <summary>Tests that listen to the whole process, or whose silos would be declared dead if other tests starved them.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
