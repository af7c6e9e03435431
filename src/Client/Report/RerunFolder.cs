using System.Text;
using Grid.Client.Reading.Cells;
using Grid.Client.Studies;
using Grid.Grains.Contracts;

namespace Grid.Client.Report;

/// <summary>
/// The subfolder of a report that repeats its run. Its files have the names that users give their own, so it keeps a list of what
/// it wrote, and replaces or removes only files that are still as listed.
/// </summary>
internal sealed class RerunFolder
{
    public const string Name = "rerun";

    /// <summary>In the format of sha256sum.</summary>
    private const string ListName = "report-files.sha256";

    private readonly string _path;
    private readonly InputFile[] _files;
    private readonly string[] _stale;

    /// <summary>Refuses, before anything is written, if a user's file is in the way.</summary>
    public RerunFolder(string reportFolder, RunDefinition run)
    {
        _path = Path.Combine(reportFolder, Name);
        _files = [.. PortableStudy.Files(run).Select(file => new InputFile(file.Key, Encoding.UTF8.GetBytes(file.Value)))];
        var replaceable = Unchanged().Where(file => !run.Sources.Any(source => source.Sha256 == file.Sha256)).ToArray();
        _stale = [.. replaceable.Select(file => file.Name).Except(_files.Select(file => file.Name))];
        foreach (var file in _files.ExceptBy(replaceable.Select(old => old.Name), file => file.Name))
        {
            if (File.Exists(_path) || (Path.Exists(PathOf(file.Name)) && Existing(file.Name)?.Sha256 != file.Sha256))
            {
                throw ReportTarget.InTheWay(File.Exists(_path) ? _path : PathOf(file.Name));
            }
        }
    }

    public string Sentence =>
        _files.Length > 0
            ? $"`grid run {PathOf(PortableStudy.StudyName)}` repeats the run."
            : "The run's record may be incomplete, so there is no study that repeats it.";

    /// <summary>An earlier report's study must not stay beside the tables of another run.</summary>
    public async Task WriteAsync(CancellationToken cancellation)
    {
        Array.ForEach(_stale, name => File.Delete(PathOf(name)));
        if (_files.Length == 0)
        {
            return;
        }

        Directory.CreateDirectory(_path);
        foreach (var file in _files)
        {
            await File.WriteAllBytesAsync(PathOf(file.Name), file.Bytes, cancellation);
        }

        await File.WriteAllTextAsync(PathOf(ListName), string.Concat(_files.Select(file => Entry(file) + "\n")), cancellation);
    }

    private static string Entry(InputFile file) => $"{file.Sha256}  {file.Name}";

    private string PathOf(string name) => Path.Combine(_path, name);

    private InputFile? Existing(string name) => File.Exists(PathOf(name)) ? InputFile.Read(PathOf(name)) with { Name = name } : null;

    /// <summary>The files that an earlier report wrote, and that nobody has edited.</summary>
    private IEnumerable<InputFile> Unchanged()
    {
        var entries = File.Exists(PathOf(ListName)) ? File.ReadAllLines(PathOf(ListName)) : [];
        return entries
            .Select(entry => Existing(Path.GetFileName(entry.Split("  ")[^1])))
            .OfType<InputFile>()
            .Where(file => entries.Contains(Entry(file)));
    }
}
