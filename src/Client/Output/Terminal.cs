namespace Grid.Client.Output;

/// <summary>A command's surroundings. Results go to <paramref name="Output"/>; progress and notes go to <paramref name="Error"/>.</summary>
/// <param name="Interactive">Whether a person is watching standard error.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, Func<string, string?> Variable, bool Interactive = false)
{
    public void Note(string text) => Error.Write(string.Join('\n', text.Split('\n').Select(TextTable.Printable)) + "\n");

    /// <summary>Tables for people carry their notes; for programs the notes go to standard error.</summary>
    public void Show(OutputFormat format, params IEnumerable<Listing> listings)
    {
        foreach (var (index, listing) in listings.Index())
        {
            Output.Write(index > 0 ? "\n" : "");
            Write(format, listing, Output);
            Output.Flush();
            Array.ForEach(IsData(format) ? listing.Notes : [], Note);
        }
    }

    public static bool IsData(OutputFormat format) => format is OutputFormat.Csv or OutputFormat.Json;

    public static void Write(OutputFormat format, Listing listing, TextWriter output)
    {
        Action<Listing, TextWriter> write = format switch
        {
            OutputFormat.Csv => DataWriters.Csv,
            OutputFormat.Json => DataWriters.Json,
            OutputFormat.Markdown => MarkupTables.Markdown,
            OutputFormat.Latex => MarkupTables.Latex,
            _ => TextTable.Write,
        };

        // For people, the notes under a table say what the note column would repeat on each row.
        var note = Array.IndexOf(listing.Columns, "note");
        if (!IsData(format) && note >= 0 && (listing.Notes.Length > 0 || listing.Rows.All(row => Listing.Display(row[note]).Length == 0)))
        {
            T[] Rest<T>(T[] cells) => [.. cells[..note], .. cells[(note + 1)..]];
            listing = listing with { Columns = Rest(listing.Columns), Rows = listing.Rows.Select(Rest) };
        }

        write(listing, output);
    }
}
