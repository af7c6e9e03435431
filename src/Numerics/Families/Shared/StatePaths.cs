using Grid.Numerics.Estimation;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Plain;

namespace Grid.Numerics.Families.Shared;

internal static class StatePaths
{
    public static double[][] FilteredMeans(this FilterPath path) => [.. path.Filtered.Select(law => law.Mean.ToArray())];

    /// <summary>The filtered and smoothed means of the first states of a plain filter's path.</summary>
    public static StatePath[] Of(IEnumerable<string> names, StateSpaceSystem system, FilterPath path)
    {
        var smoothed = PlainFilter.Smooth(system, path);
        return
        [
            .. names.Select(
                (name, j) => new StatePath(name, [.. path.Filtered.Select(law => law.Mean[j])], [.. smoothed.Select(x => x[j])])
            ),
        ];
    }
}
