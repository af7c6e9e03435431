namespace Grid.Client.Output;

/// <summary>A command's surroundings. Results go to <paramref name="Output"/>; progress and notes go to <paramref name="Error"/>.</summary>
/// <param name="Interactive">Whether a person is watching standard error.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, Func<string, string?> Variable, bool Interactive = false)
{
    /// <summary>The columns of the screen that results go to; null for a file or a pipe.</summary>
    public int? Width { get; init; }

    /// <summary>Its lines, likewise.</summary>
    public int? Height { get; init; }

    /// <summary>The columns of the screen that notes go to.</summary>
    public int? ErrorWidth { get; init; }

    public TextReader Input { get; init; } = TextReader.Null;

    /// <summary>If a program has called the command, these take the place of both streams.</summary>
    public Messages? Messages { get; init; }

    public void Note(Note note)
    {
        if (Messages is not null)
        {
            Messages.Note(note);
            return;
        }

        try
        {
            foreach (var line in note.Text.Split('\n').Select(TextTable.Printable))
            {
                if (line.Length > ErrorWidth)
                {
                    TextTable.Wrap(line, Error, ErrorWidth);
                }
                else
                {
                    Error.Write(line + "\n");
                }
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Standard error is closed or full, so the exit code alone must tell.
        }
    }

    public void Notes(Note[] notes) => Array.ForEach(notes, Note);

    /// <summary>Why the command fails.</summary>
    public void Fault(string cause)
    {
        if (Messages is null)
        {
            Note($"grid: {cause}");
        }
        else
        {
            Messages.Fault(cause);
        }
    }

    /// <param name="share">Of the work, from 0 to 1.</param>
    public void Progress(double share, string description)
    {
        var text = $"{100 * share,3:F0}%  {description}";
        if (Messages is null)
        {
            Note(text);
        }
        else
        {
            Messages.Send(new { kind = "progress", share, text });
        }
    }

    /// <summary>Tables for people carry their notes; for programs the notes go to standard error.</summary>
    public void Show(OutputFormat format, params IEnumerable<Listing> listings)
    {
        foreach (var (index, listing) in listings.Index())
        {
            if (Messages is null)
            {
                Output.Write(index > 0 ? "\n" : "");
                Write(format, listing);
                Output.Flush();
            }
            else
            {
                Messages.Table(listing);
            }

            Notes(IsData(format) ? listing.Notes : []);
        }
    }

    public static bool IsData(OutputFormat format) => format is OutputFormat.Csv or OutputFormat.Json;

    private void Write(OutputFormat format, Listing listing)
    {
        Action<Listing, TextWriter> write = format switch
        {
            OutputFormat.Csv => DataWriters.Csv,
            OutputFormat.Json => DataWriters.Json,
            OutputFormat.Markdown => MarkupTables.Markdown,
            OutputFormat.Latex => MarkupTables.Latex,
            _ => (table, output) => TextTable.Write(table, output, Width),
        };

        // For people, the notes under a table say what the note column would repeat on each row.
        var note = Array.IndexOf(listing.Columns, "note");
        if (!IsData(format) && note >= 0 && (listing.Notes.Length > 0 || listing.Rows.All(row => Listing.Display(row[note]).Length == 0)))
        {
            T[] Rest<T>(T[] cells) => [.. cells[..note], .. cells[(note + 1)..]];
            listing = listing with { Columns = Rest(listing.Columns), Rows = listing.Rows.Select(Rest) };
        }

        write(listing, Output);
    }
}
