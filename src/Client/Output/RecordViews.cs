using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;

namespace Grid.Client.Output;

/// <summary>A forecast's record against the random walk, as a table.</summary>
internal static class RecordViews
{
    /// <summary>Empty if the sample is too short for one.</summary>
    /// <param name="subject">Such as "over the whole curve".</param>
    /// <param name="lines">By horizon.</param>
    public static Listing[] Of(RunDefinition definition, string name, string subject, RecordLine[] lines)
    {
        if (lines.Length == 0)
        {
            return [];
        }

        var cells = Array.ConvertAll(lines, line => line.Cell);
        var hasEvent = lines[0].Brier.Length > 0;
        var rows = lines.Select(line =>
            (object?[])
                [
                    Words.Tenor(line.Cell.Horizon),
                    line.Cell.Count,
                    new Rounded(line.Cell.Ratio, 3),
                    new Rounded(line.Cell.Bands.Coverage50, 2),
                    new Rounded(line.Cell.Bands.Coverage90, 2),
                    .. line.Brier.TakeLast(1).SelectMany(brier => new object[] { new Rounded(brier.Own, 3), new Rounded(brier.Rival, 3) }),
                ]
        );
        var averages = definition.HoldsAverages();
        var lost = string.Join(", ", cells.Where(cell => cell.Ratio > 1 + ComparedCells.Tie).Select(cell => Words.Tenor(cell.Horizon)));
        string?[] notes =
        [
            averages ? $"The random walk is {Caveats.FairBenchmark}." : null,
            lost.Length == 0 ? null : $"{lost} ahead, {(averages ? "that" : "today's curve")} has been the better forecast.",
            hasEvent ? $"The ratio is to the random walk's. {QuantityNotes.Brier}" : null,
            Calibration.Sentence(name, cells),
        ];
        var (from, to) = cells[0].Targets!.Value;
        var calendar = definition.Dates();
        var isKept = !calendar.EarlyMonths().Any(month => month >= from);
        var day = calendar.Day is { } sampled && isKept ? $", from day {sampled} of each month" : "";
        string[] columns = hasEvent
            ? ["ahead", "forecasts", "RMSPE ratio", "in 50% band", "in 90% band", "Brier", "random walk's"]
            : ["ahead", "forecasts", "RMSPE over random walk's", "in 50% band", "in 90% band"];
        return [new(columns, rows) { Title = $"The record of {name} {subject}, {from} to {to}{day}", Notes = [.. notes.OfType<string>()] }];
    }
}
