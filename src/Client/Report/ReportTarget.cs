using Grid.Grains.Contracts;

namespace Grid.Client.Report;

/// <summary>Where --output sends a report: a page, a folder of files, or one picture of its figures side by side.</summary>
internal sealed class ReportTarget
{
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
    public Task<Note> WriteAsync(RunReport report, CancellationToken cancellation) => WriteAsync(report, null, cancellation);

    /// <param name="run">If given, a folder also gets what repeats it.</param>
    public async Task<Note> WriteAsync(RunReport report, RunDefinition? run, CancellationToken cancellation)
    {
        var folder = IsFolder ? _path : Path.GetDirectoryName(Path.GetFullPath(_path))!;
        var files = IsFolder
            ? FolderReport.Files(report)
            : new() { [Path.GetFileName(_path)] = _isPage ? HtmlReport.Write(report) : PictureReport.Write(report) };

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
        var written = IsFolder ? $"{Words.Count(files.Count, "file")} to {_path}" : _path;
        return Note.Routine($"Wrote {written}. {rerun?.Sentence}".TrimEnd());
    }
}
