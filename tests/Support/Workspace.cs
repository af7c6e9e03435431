using System.Globalization;
using CsvHelper;
using Grid.Client.Commands;
using Grid.Client.Output;

namespace Grid.Tests.Support;

/// <summary>How a command ended.</summary>
internal sealed record Outcome(int Code, string Output, string Error)
{
    /// <summary>The output of a command that must have succeeded.</summary>
    public string Text => Code == 0 ? Output : throw new InvalidOperationException($"Exit code {Code}: {Error}");

    public List<CsvRow> Rows => CsvRow.Parse(Text);
}

/// <summary>A row of a CSV table, by column name.</summary>
internal sealed class CsvRow(Dictionary<string, string> cells)
{
    public IEnumerable<string> Columns => cells.Keys;

    public string this[string column] => cells[column];

    public static List<CsvRow> Parse(string text)
    {
        using var parser = new CsvParser(new StringReader(text), CultureInfo.InvariantCulture);
        var (header, rows) = (parser.Read() ? parser.Record! : [], new List<CsvRow>());
        while (parser.Read())
        {
            rows.Add(new(header.Zip(parser.Record!).ToDictionary()));
        }

        return rows;
    }

    public double Number(string column) => cells[column] is "" ? double.NaN : double.Parse(cells[column], CultureInfo.InvariantCulture);
}

/// <summary>A temporary folder with a store of its own, in which the command runs inside the test's process.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("grid-test-");

    /// <summary>Downloads go to a loopback port on which nothing listens, unless a test brings a server.</summary>
    public Workspace() =>
        Variables = new()
        {
            ["GRID_STORE"] = PathOf("grid.db"),
            ["GRID_DATA"] = PathOf("data"),
            ["GRID_DATA_MIRROR"] = $"http://127.0.0.1:{Ports.Free()}",
        };

    public string Folder => _folder.FullName;

    public Dictionary<string, string> Variables { get; }

    /// <summary>The size of a screen that both streams go to; null for pipes.</summary>
    public (int Width, int Height)? Screen { get; set; }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public Task<Outcome> GridAsync(params string[] arguments) => GridAsync(TextReader.Null, arguments);

    public async Task<Outcome> GridAsync(TextReader input, params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        var terminal = new Terminal(output, TextWriter.Synchronized(error), Variables.GetValueOrDefault)
        {
            Input = input,
            Width = Screen?.Width,
            Height = Screen?.Height,
            ErrorWidth = Screen?.Width,
        };
        var code = await Cli.RunAsync(arguments, terminal, patience.Token);
        return new(code, output.ToString(), error.ToString());
    }

    public async Task<List<CsvRow>> RowsAsync(params string[] arguments) => (await GridAsync([.. arguments, "--format", "csv"])).Rows;

    /// <summary>Every digit of a run's tables, forecasts and weights.</summary>
    public async Task<string> ResultsAsync(string run) =>
        (await GridAsync("table", run, "--format", "csv")).Text
        + (await GridAsync("forecasts", run, "--format", "csv")).Text
        + (await GridAsync("weights", run, "--format", "csv")).Text;

    public void Dispose() => _folder.Delete(recursive: true);
}
