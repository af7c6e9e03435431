using System.Net;
using System.Reflection;

namespace Grid.Client.Data;

/// <summary>Gets a file over HTTP, through the system's proxy. A slow server may take its time, but a silent one may not.</summary>
internal static class Downloader
{
    /// <summary>Some publishers never answer a bare name. A build that knows its repository gives that as well.</summary>
    private static string UserAgent
    {
        get
        {
            var assembly = typeof(Downloader).Assembly;
            var home = assembly.GetCustomAttributes<AssemblyMetadataAttribute>().FirstOrDefault(entry => entry.Key == "RepositoryUrl");
            return $"yield-grid/{assembly.GetName().Version!.ToString(3)} ({(home is null ? "yield-curve research" : $"+{home.Value}")})";
        }
    }

    /// <summary>A proxy that asks for a Windows sign-in gets that of the current user. The publisher never does.</summary>
    public static SocketsHttpHandler Handler() => new() { DefaultProxyCredentials = CredentialCache.DefaultCredentials };

    /// <param name="patience">
    /// The longest silence, before the reply or within it, after which <see cref="TimeoutException"/> is thrown.
    /// </param>
    public static async Task<byte[]> GetAsync(Uri url, TimeSpan patience, CancellationToken cancellation)
    {
        using var client = new HttpClient(Handler());
        client.DefaultRequestHeaders.UserAgent.ParseAdd(UserAgent);
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        silence.CancelAfter(patience);
        try
        {
            await using var reply = await client.GetStreamAsync(url, silence.Token);
            using var bytes = new MemoryStream();
            var buffer = new byte[1 << 16];
            while (await reply.ReadAsync(buffer, silence.Token) is > 0 and var count)
            {
                silence.CancelAfter(patience);
                bytes.Write(buffer, 0, count);
                if (bytes.Length > Limits.FileBytes)
                {
                    throw new InvalidDataException($"the reply is longer than the limit of {Limits.FileBytes >> 20} MB");
                }
            }

            return bytes.ToArray();
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new TimeoutException($"{url.Host} was silent for {patience.TotalSeconds:0.#} s");
        }
    }
}
