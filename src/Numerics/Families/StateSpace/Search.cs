using Grid.Numerics.Models;

namespace Grid.Numerics.Families.StateSpace;

/// <summary>Where the climb of a likelihood starts.</summary>
internal enum Search
{
    /// <summary>From several points, from nested models, and from the December before.</summary>
    Wide,

    /// <summary>Once, from the two-step estimates of the same window (Djodikromo 2016, section 2.6).</summary>
    TwoStep,
}

internal static class Searches
{
    public static Setting<Search> Setting { get; } = OwnSetting.Choice<Search>("search");

    public static bool IsWide(ModelSpec spec) => Setting.Of(spec) == Search.Wide;
}
