using System.Text.Json;

namespace Grid.Client.Output;

/// <summary>All that <c>grid call</c> says to a program: one JSON object to a line, in ASCII. docs/calls.md lists the kinds.</summary>
internal sealed class Messages(TextWriter output, CancellationToken cancellation)
{
    /// <summary>Keeps a line near a megabyte.</summary>
    private const int CellsInALine = 50_000;

    private const int MostCauses = 5;

    private readonly Lock _turn = new();
    private readonly List<string> _faults = [];
    private readonly List<string> _warnings = [];

    /// <param name="message">With a property <c>kind</c>.</param>
    public void Send(object message)
    {
        var line = JsonSerializer.Serialize(message);
        lock (_turn)
        {
            output.Write(line);
            output.Write('\n');
            output.Flush();
        }
    }

    public void Note(Note note)
    {
        var text = Printable(note.Text);
        lock (_turn)
        {
            _warnings.AddRange(note.IsWarning ? [text] : []);
            Send(new { kind = note.IsWarning ? "warning" : "note", text });
        }
    }

    public void Fault(string cause)
    {
        lock (_turn)
        {
            _faults.Add(Printable(cause));
        }
    }

    public void Table(Listing listing)
    {
        var columns = Array.ConvertAll(listing.Columns, _ => new TypedColumn());
        foreach (var rows in listing.Rows.Chunk(1 + CellsInALine / columns.Length))
        {
            cancellation.ThrowIfCancellationRequested();
            Send(new { kind = "rows", columns = columns.Select((column, i) => Array.ConvertAll(rows, row => column.Take(row[i]))) });
        }

        Send(new { kind = "table", names = listing.Columns, types = columns.Select(column => column.Type) });
    }

    /// <summary>A command that fails without naming a fault has given the causes in its last warnings.</summary>
    public void End(int code)
    {
        lock (_turn)
        {
            var causes = _faults.Count > 0 ? _faults : _warnings.TakeLast(MostCauses);
            Send(new { kind = "end", code, text = code == 0 ? "" : string.Join('\n', causes) });
        }
    }

    private static string Printable(string text) => string.Join('\n', text.Split('\n').Select(TextTable.Printable));
}
