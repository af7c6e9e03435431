namespace Grid.Tests.Laws;

internal static class Chances
{
    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <summary>Up to so many different ones, in any order.</summary>
    public static T[] Some<T>(this Random random, IEnumerable<T> items, int count) => [.. items.OrderBy(_ => random.Next()).Take(count)];
}
