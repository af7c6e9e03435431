using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Joint;
using Grid.Numerics.Panels;

namespace Grid.Client.Output;

/// <summary>The Brier score of one row of a table, beside the benchmark's and the random walk's on the same forecasts.</summary>
internal sealed record BrierRow(double Own, double Benchmark, double RandomWalk);

/// <summary>A run's tables as they were asked for: of the yields or of a quantity, and with or without an event.</summary>
/// <param name="quantity">Null for the yields.</param>
/// <param name="briers">Empty without a threshold.</param>
internal sealed class DerivedViews(
    RunDefinition definition,
    AccuracyViews views,
    Quantity? quantity,
    Threshold? threshold,
    Dictionary<(string Model, int Horizon, double? Maturity), BrierRow> briers
)
{
    private IEnumerable<Note> Notes => QuantityNotes.Sentences(quantity is null ? [] : [quantity], definition);

    /// <summary>A long table of traces as one of a quantity: with its name for the maturity, and with what must be said of it.</summary>
    public static Listing Named(Listing listing, Quantity? quantity, RunDefinition definition)
    {
        if (quantity is null)
        {
            return listing;
        }

        var (maturity, note) = (Array.IndexOf(listing.Columns, "maturity"), Array.IndexOf(listing.Columns, "note"));
        var warning = QuantityNotes.Warning(quantity, definition);
        object? Cell(object? cell, int column) =>
            column == maturity ? quantity.Name
            : column == note && warning is not null ? $"{cell}; warning: {warning}".TrimStart(';', ' ')
            : cell;
        return listing with
        {
            Rows = listing.Rows.Select(row => row.Select(Cell).ToArray()),
            Notes = [.. listing.Notes, .. QuantityNotes.Sentences([quantity], definition)],
        };
    }

    /// <param name="withBriers">Whether to have their columns, which other rows of the same output may need.</param>
    public Listing Long(AccuracyTable[] tables, bool withBriers)
    {
        var listing = Named(views.Long(tables), quantity, definition);
        var scores = tables.SelectMany(table => table.Cells).Select(BrierOf);
        return !withBriers
            ? listing
            : listing with
            {
                Columns = [.. listing.Columns, "brier", "benchmark_brier", "random_walk_brier"],
                Rows = listing.Rows.Zip(scores, (row, own) => (object?[])[.. row, own?.Own, own?.Benchmark, own?.RandomWalk]),
            };
    }

    /// <param name="ofBands">Whether the yields' tables are of their bands. That of a quantity has room for both.</param>
    public IEnumerable<Listing> Readable(AccuracyTable[] tables, bool ofBands) =>
        quantity is not null
            ? [OfQuantity(tables)]
            : views
                .Each(tables, table => ofBands ? views.Bands(table) : views.Wide(table))
                .Concat(threshold is null ? [] : tables.Select(table => OfEvent(table, threshold)));

    /// <summary>A row for each horizon and forecast.</summary>
    public Listing OfQuantity(AccuracyTable[] tables)
    {
        var cells = tables.SelectMany(table => views.Rows(table, []), (_, row) => row[0]).ToArray();
        object?[] Row(AccuracyCell cell) =>
            [
                cell.Model,
                Words.Tenor(cell.Horizon),
                cell.Count,
                Rounded.Narrow(cell.Rmspe, ""),
                Rounded.Narrow(cell.Ratio, views.TestOf(cell)?.Mark() ?? ""),
                new Rounded(cell.Bands.Coverage50, 2),
                new Rounded(cell.Bands.Coverage90, 2),
                Rounded.Narrow(cell.Bands.Crps / cell.Benchmark.Bands.Crps, ""),
                .. BrierOf(cell) is { } brier ? [new Rounded(brier.Own, 3), new Rounded(brier.RandomWalk, 3)] : Array.Empty<object>(),
            ];
        string[] brierColumns = threshold is null ? [] : ["Brier", "random walk's"];
        var targets = cells.Select(cell => cell.Targets).OfType<Period>().ToArray();
        var span = targets.Length == 0 ? "" : $", {targets.Min(own => own.From)} to {targets.Max(own => own.To)}";
        return new(["model", "ahead", "count", "RMSPE", "ratio", "in 50%", "in 90%", "CRPS ratio", .. brierColumns], cells.Select(Row))
        {
            Title = $"{QuantityNotes.Title(quantity!)}{span}: errors in percent, ratios to {views.Benchmark}, and shares inside the bands",
            Notes = [.. views.Notes(tables), .. brierColumns.Take(1).Select(_ => QuantityNotes.Brier), .. Notes],
            Splits = true,
        };
    }

    private BrierRow? BrierOf(AccuracyCell cell) => briers.GetValueOrDefault((cell.Model, cell.Horizon, cell.Maturity));

    private Listing OfEvent(AccuracyTable table, Threshold of)
    {
        var rows = views.Rows(table, null);
        static string Show(BrierRow? brier) =>
            brier is { Own: not double.NaN } ? $"{new Rounded(brier.Own, 3)} ({new Rounded(brier.RandomWalk, 3)})" : "";
        return new(
            ["model", "all", .. rows[0][1..].Select(cell => Listing.Heading(cell.Maturity))],
            rows.Select(row => (object?[])[row[0].Model, .. row.Select(BrierOf).Select(Show)])
        )
        {
            Title = $"{Words.Months(rows[0][0].Horizon)} ahead: Brier scores for yields {QuantityNotes.Event(of)}, and the random walk's",
            Notes = [QuantityNotes.Brier],
            Splits = true,
        };
    }
}
