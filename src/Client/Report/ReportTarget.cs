using System.Globalization;
using System.Security;
using System.Text;
using Grid.Client.Output;
using Grid.Grains.Contracts;

namespace Grid.Client.Report;

/// <summary>Where --output sends a report: a page, a folder of files, or one picture of its figures side by side.</summary>
internal sealed class ReportTarget
{
    private const int CaptionHeight = 24;

    private readonly string _path;
    private readonly bool _isPage;
    private readonly bool _isPicture;

    /// <summary>Refuses a path that cannot be written to, before any work is done.</summary>
    public ReportTarget(string path, bool allowsPicture = false)
    {
        var extension = Directory.Exists(path) ? "" : Path.GetExtension(path).ToUpperInvariant();
        (_path, _isPage, _isPicture) = (path, extension is ".HTML" or ".HTM", allowsPicture && extension == ".SVG");
        var otherFormat = allowsPicture && extension is ".PNG" or ".PDF" or ".JPG" or ".CSV";
        if (otherFormat || string.IsNullOrWhiteSpace(path) || (IsFolder && File.Exists(path)))
        {
            throw new RefusedException($"--output must be an .html {(allowsPicture ? "or .svg " : "")}file or a folder.");
        }
    }

    private bool IsFolder => !_isPage && !_isPicture;

    public static RefusedException InTheWay(string path) =>
        new($"{path} is your own file or the run's data, and the report would overwrite it. Move it, or name another --output.");

    /// <summary>Gives a sentence on what was written.</summary>
    public Task<string> WriteAsync(RunReport report, CancellationToken cancellation) => WriteAsync(report, null, cancellation);

    /// <param name="run">If given, a folder also gets what repeats it.</param>
    public async Task<string> WriteAsync(RunReport report, RunDefinition? run, CancellationToken cancellation)
    {
        var folder = IsFolder ? _path : Path.GetDirectoryName(Path.GetFullPath(_path))!;
        var files = IsFolder
            ? FolderReport.Files(report)
            : new() { [Path.GetFileName(_path)] = _isPage ? HtmlReport.Write(report) : Picture(report) };

        // A file of data may happen to have the name of a table.
        var clashes = files.Keys.Intersect(run?.Sources.Select(source => source.Name) ?? [], StringComparer.OrdinalIgnoreCase);
        if (clashes.Select(name => Path.Combine(folder, name)).FirstOrDefault(File.Exists) is { } data)
        {
            throw InTheWay(data);
        }

        var rerun = IsFolder && run is not null ? new RerunFolder(folder, run) : null;
        Directory.CreateDirectory(folder);
        foreach (var (name, text) in files)
        {
            await File.WriteAllTextAsync(Path.Combine(folder, name), text, cancellation);
        }

        await (rerun?.WriteAsync(cancellation) ?? Task.CompletedTask);
        return IsFolder ? $"Wrote {Words.Count(files.Count, "file")} to {_path}. {rerun?.Sentence}".TrimEnd() : $"Wrote {_path}.";
    }

    /// <summary>Under the figures stand their captions, and whatever the report warns of.</summary>
    private static string Picture(RunReport report)
    {
        var exhibits = report.Sections.SelectMany(section => section.Exhibits).ToArray();
        var figures = exhibits.OfType<Figure>().ToArray();
        var width = Math.Max(1, figures.Length) * Chart.Width;
        var warnings = exhibits.OfType<Paragraph>().Select(paragraph => paragraph.Text).Append(report.Caveat);
        var lines = warnings.SelectMany(warning => warning.Chunk(width / 7)).Select(line => new string(line)).ToArray();
        var height = Chart.Height + CaptionHeight * (1 + lines.Length);
        string Text(int x, int line, string text) =>
            $"<text x=\"{x + 12}\" y=\"{Chart.Height + CaptionHeight * line + 12}\">"
            + $"{SecurityElement.Escape(TextTable.Printable(text))}</text>";

        var body = new StringBuilder("<rect width=\"100%\" height=\"100%\" fill=\"white\"/>");
        foreach (var (index, figure) in figures.Index())
        {
            var (left, attributesAndBody) = (index * Chart.Width, figure.Chart.Svg().Split("<svg ", 2)[1]);
            body.Append(CultureInfo.InvariantCulture, $"<svg x=\"{left}\" {attributesAndBody}").Append(Text(left, 0, figure.Caption));
        }

        body.AppendJoin("", lines.Select((line, index) => Text(0, 1 + index, line)));
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" "
            + $"font-family=\"Arial, Helvetica, sans-serif\" font-size=\"13\">{body}</svg>\n";
    }
}
