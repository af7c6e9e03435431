namespace Grid.Client.Data;

/// <summary>The servers that lately did not answer. A mark in the data folder spares the next commands the same wait.</summary>
internal sealed class SilentServers(string folder)
{
    private static readonly TimeSpan Rest = TimeSpan.FromHours(1);

    private readonly HashSet<string> _marks = [];

    public bool Contains(Uri url) => _marks.Contains(MarkOf(url)) || DateTime.UtcNow - File.GetLastWriteTimeUtc(MarkOf(url)) < Rest;

    public void Add(Uri url)
    {
        _marks.Add(MarkOf(url));
        try
        {
            File.WriteAllText(MarkOf(url), "This server did not answer, and is not asked for newer copies for an hour.\n");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // In a folder that cannot be written to, only this command remembers.
        }
    }

    private string MarkOf(Uri url) => Path.Combine(folder, $".silent-{url.IdnHost.Replace(':', '-')}-{url.Port}");
}
