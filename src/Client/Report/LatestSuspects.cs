using Grid.Client.Reading.Yields;
using Grid.Grains.Contracts;

namespace Grid.Client.Report;

/// <summary>The suspect quotes of the latest month, from which a forecast starts.</summary>
internal static class LatestSuspects
{
    public static IEnumerable<string> Of(RunDefinition definition)
    {
        if (definition.SuspectQuotes is not [.. var named, var verdict])
        {
            return [];
        }

        // The reader names only the earliest of many, so the latest are looked for again.
        var again = verdict.Contains(" named", StringComparison.Ordinal) ? SuspectQuotes.Find(definition.Yields, (_, _) => null) : [];
        var fate = verdict.StartsWith("Treated as missing", StringComparison.Ordinal) ? "is treated as missing" : "is used as it stands";
        return named
            .Concat(again.Select(suspect => $"The yield of {suspect}."))
            .Where(sentence => sentence.StartsWith($"The yield of {definition.Yields.Last} ", StringComparison.Ordinal))
            .DistinctBy(sentence => sentence.Split(" is ")[0])
            .Select(sentence => $"{sentence} It {fate}.");
    }
}
