using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;

namespace Grid.Client.Data;

/// <summary>Where data sets are kept. One that is missing is downloaded, checked, and only then given its name.</summary>
/// <param name="mirror">A base address to download from in place of the pinned ones.</param>
internal sealed class DataFolder(string path, string? mirror, Action<Note> note)
{
    /// <summary>A live series older than this is downloaded again.</summary>
    private static readonly TimeSpan Freshness = TimeSpan.FromHours(12);

    private readonly SilentServers _silent = new(path);
    private readonly HashSet<DataSet> _prepared = [];

    public static string DefaultPath =>
        Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "yield-grid",
            "data"
        );

    /// <summary>Whether the folder is used as it is, with no download.</summary>
    public bool Offline { get; init; }

    /// <summary>In place of the product's own.</summary>
    public string? UserAgent { get; init; }

    /// <summary>How long a server may be silent when an old copy is at hand. Without one it gets three times as long.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(8);

    public string PathOf(string file) => Path.Combine(path, file);

    /// <summary>
    /// Downloads those that are missing. If any live series is missing or old, all of them are fetched, and the copies at hand are
    /// replaced together or not at all: a curve must not be part today's and part last week's.
    /// </summary>
    public async Task PrepareAsync(IEnumerable<DataSet> sets, CancellationToken cancellation)
    {
        var unseen = sets.Where(_prepared.Add).ToArray();
        bool IsOld(DataSet set) => set.IsLive && DateTime.UtcNow - File.GetLastWriteTimeUtc(PathOf(set.File)) > Freshness;
        var held = Offline || !unseen.Any(IsOld) ? [] : Array.FindAll(unseen, set => set.IsLive && File.Exists(PathOf(set.File)));
        foreach (var set in unseen.Where(set => !File.Exists(PathOf(set.File))))
        {
            var fault = Offline ? "--offline or GRID_OFFLINE forbids it" : await ReplaceAsync([set], 3 * Patience, cancellation);
            if (fault is not null)
            {
                throw new RefusedException(
                    $"""
                    {set.File} is missing and could not be downloaded: {fault}.
                    Get it from {set.Url}
                    and save it as {Path.GetFullPath(PathOf(set.File))}, or name its folder with --data.
                    To try the product without any data, use `grid run demo`.
                    """
                );
            }
        }

        if (held.Length > 0)
        {
            await RefreshAsync(held, cancellation);
        }
    }

    public async Task<InputFile> GetAsync(DataSet set, CancellationToken cancellation)
    {
        await PrepareAsync([set], cancellation);
        var target = PathOf(set.File);
        var file = InputFile.Read(target) with { Name = set.File };
        return set.IsLive || file.Sha256 == set.Sha256
            ? file
            : throw new RefusedException(
                $"{target} is not the file that the study was written for: its SHA-256 is {file.Sha256}, not {set.Sha256}. "
                    + "Delete it to download it again, or pass your own data with --yields or --macro."
            );
    }

    private Uri AddressOf(DataSet set) =>
        Uri.TryCreate(mirror is null ? set.Url : $"{mirror.TrimEnd('/')}/{Uri.EscapeDataString(set.File)}", UriKind.Absolute, out var url)
        && url.Scheme is "http" or "https"
            ? url
            : throw new RefusedException("GRID_DATA_MIRROR must be an http:// or https:// address.");

    private async Task RefreshAsync(DataSet[] sets, CancellationToken cancellation)
    {
        var fault = sets.Select(AddressOf).FirstOrDefault(_silent.Contains) is { } url
            ? $"{url.Host} was silent within the last hour"
            : await ReplaceAsync(sets, Patience, cancellation);
        if (fault is not null)
        {
            var (names, day) = (Words.Some(sets.Select(set => set.File), 3), sets.Min(set => File.GetLastWriteTimeUtc(PathOf(set.File))));
            note($"{names} could not be refreshed ({fault}), so what was fetched on {day:yyyy-MM-dd} is used.");
        }
    }

    /// <summary>Gives the files their names once all have come and are sound. Returns why it failed, or null.</summary>
    private async Task<string?> ReplaceAsync(DataSet[] sets, TimeSpan patience, CancellationToken cancellation)
    {
        var partials = sets.ToDictionary(set => set, set => $"{PathOf(set.File)}.{Guid.NewGuid():N}.part");
        try
        {
            foreach (var set in sets)
            {
                var file = await DownloadAsync(set, patience, cancellation);
                if (DownloadCheck.Fault(set, file, PathOf(set.File)) is { } fault)
                {
                    return sets.Length > 1 ? $"for {set.File}, {fault}" : fault;
                }

                Directory.CreateDirectory(path);
                await File.WriteAllBytesAsync(partials[set], file.Bytes, cancellation);
            }

            Array.ForEach(sets, set => File.Move(partials[set], PathOf(set.File), overwrite: true));
            return null;
        }
        catch (Exception fault)
            when (fault is TimeoutException or HttpRequestException or InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return fault.Message.TrimEnd('.');
        }
        finally
        {
            partials.Values.Where(File.Exists).ToList().ForEach(File.Delete);
        }
    }

    private async Task<InputFile> DownloadAsync(DataSet set, TimeSpan patience, CancellationToken cancellation)
    {
        var url = AddressOf(set);
        note(Note.Routine($"Downloading {set.File} ({set.Publisher})."));
        try
        {
            var bytes = await new Downloader(UserAgent).GetAsync(url, patience, cancellation);
            if (set.IsLive && bytes.AsSpan().LastIndexOf((byte)'\n') + 1 is > 0 and var whole && whole < bytes.Length)
            {
                note($"The last row of {set.File} has no end, so it may be cut short, and is left out.");
                bytes = bytes[..whole];
            }

            return new(set.File, bytes);
        }
        catch (TimeoutException)
        {
            _silent.Add(url);
            throw;
        }
    }
}
