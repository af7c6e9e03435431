using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;

namespace Grid.Client.Data;

/// <summary>Where data sets are kept. One that is missing is downloaded, checked, and only then given its name.</summary>
/// <param name="mirror">A base address to download from in place of the pinned ones.</param>
internal sealed class DataFolder(string path, string? mirror, Action<string> note)
{
    /// <summary>A live series older than this is downloaded again.</summary>
    private static readonly TimeSpan Freshness = TimeSpan.FromHours(12);

    private readonly SilentServers _silent = new(path);

    public static string DefaultPath =>
        Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "yield-grid",
            "data"
        );

    /// <summary>Whether the folder is used as it is, with no download.</summary>
    public bool Offline { get; init; }

    /// <summary>How long a server may be silent when an old copy is at hand. Without one it gets three times as long.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(8);

    public string PathOf(string file) => Path.Combine(path, file);

    public async Task<InputFile> GetAsync(DataSet set, CancellationToken cancellation)
    {
        var target = PathOf(set.File);
        if (!File.Exists(target))
        {
            var fault = Offline ? "--offline or GRID_OFFLINE forbids it" : await DownloadAsync(set, 3 * Patience, cancellation);
            if (fault is not null)
            {
                throw new RefusedException(
                    $"""
                    {set.File} is missing and could not be downloaded: {fault}.
                    Get it from {set.Url}
                    and save it as {Path.GetFullPath(target)}, or name its folder with --data.
                    To try the product without any data, use `grid run demo`.
                    """
                );
            }
        }
        else if (set.IsLive && !Offline && DateTime.UtcNow - File.GetLastWriteTimeUtc(target) > Freshness)
        {
            await RefreshAsync(set, cancellation);
        }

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

    private async Task RefreshAsync(DataSet set, CancellationToken cancellation)
    {
        var url = AddressOf(set);
        var fault = _silent.Contains(url)
            ? $"{url.Host} was silent within the last hour"
            : await DownloadAsync(set, Patience, cancellation);
        if (fault is not null)
        {
            var day = File.GetLastWriteTimeUtc(PathOf(set.File));
            note($"{set.File} could not be refreshed ({fault}), so the copy of {day:yyyy-MM-dd} is used.");
        }
    }

    /// <summary>Returns why it failed, or null.</summary>
    private async Task<string?> DownloadAsync(DataSet set, TimeSpan patience, CancellationToken cancellation)
    {
        var (url, partial) = (AddressOf(set), $"{PathOf(set.File)}.{Guid.NewGuid():N}.part");
        note($"Downloading {set.File} ({set.Publisher}).");
        try
        {
            var file = new InputFile(set.File, await Downloader.GetAsync(url, patience, cancellation));
            if (set.IsLive && !IsTable(file))
            {
                return "the reply is not a table of dates and values";
            }

            if (!set.IsLive && file.Sha256 != set.Sha256)
            {
                return $"the reply's SHA-256 is {file.Sha256}, not {set.Sha256}";
            }

            Directory.CreateDirectory(path);
            await File.WriteAllBytesAsync(partial, file.Bytes, cancellation);
            File.Move(partial, PathOf(set.File), overwrite: true);
            return null;
        }
        catch (TimeoutException silence)
        {
            _silent.Add(url);
            return silence.Message;
        }
        catch (Exception fault) when (fault is HttpRequestException or InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return fault.Message.TrimEnd('.');
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    /// <summary>A server that is unwell may send a web page with a status of 200.</summary>
    private static bool IsTable(InputFile file)
    {
        try
        {
            return Reading.TableLayout.DateColumnOf(file.Sheets()[0]) is not null;
        }
        catch (RefusedException)
        {
            return false;
        }
    }
}
