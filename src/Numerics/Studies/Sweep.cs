namespace Grid.Numerics.Studies;

/// <summary>One model of a sweep.</summary>
/// <param name="Values">Of the sweep's keys, as its study spells them. Empty for a key that it does not vary.</param>
public sealed record Variant(string Name, string[] Values);

/// <summary>The models that one <c>vary</c> makes.</summary>
public sealed record Sweep(string Name, string[] Keys, Variant[] Variants)
{
    /// <summary>How many combinations of the values cannot work.</summary>
    public int LeftOut { get; init; }

    /// <summary>Why the first of those cannot.</summary>
    public string? Cause { get; init; }

    public IEnumerable<string> Names() => Variants.Select(variant => variant.Name);
}
