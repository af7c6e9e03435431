using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;

namespace Grid.Client.Data;

/// <summary>Where data sets are kept. One that is missing is downloaded, checked, and only then given its name.</summary>
/// <param name="mirror">A base address to download from in place of the pinned ones.</param>
internal sealed class DataFolder(string path, string? mirror, Action<string> note)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    /// <summary>A live series older than this is downloaded again.</summary>
    private static readonly TimeSpan Freshness = TimeSpan.FromHours(12);

    public static string DefaultPath =>
        Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "yield-grid",
            "data"
        );

    public string PathOf(string file) => Path.Combine(path, file);

    public async Task<InputFile> GetAsync(DataSet set, CancellationToken cancellation)
    {
        var target = PathOf(set.File);
        if (!File.Exists(target) || (set.IsLive && DateTime.UtcNow - File.GetLastWriteTimeUtc(target) > Freshness))
        {
            try
            {
                await DownloadAsync(set, target, cancellation);
            }
            catch (RefusedException) when (File.Exists(target))
            {
                note($"{set.File} could not be refreshed, so the copy of {File.GetLastWriteTimeUtc(target):yyyy-MM-dd} is used.");
            }
        }

        var file = InputFile.Read(target) with { Name = set.File };
        return set.IsLive || file.Sha256 == set.Sha256
            ? file
            : throw new RefusedException(
                $"{target} is not the file that the study was written for: its SHA-256 is {file.Sha256}, not {set.Sha256}. Delete it to download it again, or pass your own data with --yields or --macro."
            );
    }

    private async Task DownloadAsync(DataSet set, string target, CancellationToken cancellation)
    {
        var url = mirror is null ? set.Url : $"{mirror.TrimEnd('/')}/{Uri.EscapeDataString(set.File)}";
        var partial = $"{target}.{Guid.NewGuid():N}.part";
        note($"Downloading {set.File} ({set.Publisher}).");
        try
        {
            using var client = new HttpClient(new SocketsHttpHandler { ConnectTimeout = TimeSpan.FromSeconds(15) })
            {
                Timeout = Patience,
                MaxResponseContentBufferSize = Limits.FileBytes,
            };
            client.DefaultRequestHeaders.UserAgent.ParseAdd("yield-grid");
            var file = new InputFile(set.File, await client.GetByteArrayAsync(url, cancellation));
            if (set.IsLive ? !IsTable(file) : file.Sha256 != set.Sha256)
            {
                throw new InvalidDataException(
                    set.IsLive ? "the reply is not a table of dates and values" : $"the reply's SHA-256 is {file.Sha256}, not {set.Sha256}"
                );
            }

            Directory.CreateDirectory(path);
            await File.WriteAllBytesAsync(partial, file.Bytes, cancellation);
            File.Move(partial, target, overwrite: true);
        }
        catch (Exception fault)
            when (!cancellation.IsCancellationRequested
                && fault
                    is HttpRequestException
                        or OperationCanceledException
                        or InvalidDataException
                        or IOException
                        or UnauthorizedAccessException
                        or InvalidOperationException
                        or NotSupportedException
                        or UriFormatException
            )
        {
            throw new RefusedException(
                $"""
                {set.File} is missing and could not be downloaded: {fault.Message.TrimEnd('.')}.
                Get it from {set.Url}
                and save it as {Path.GetFullPath(target)}, or name its folder with --data.
                To try the product without any data, use `grid run demo`.
                """
            );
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
