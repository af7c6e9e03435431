using System.Net;
using System.Reflection;
using Grid.Grains.Contracts;

namespace Grid.Client.Data;

/// <summary>Gets a file over HTTP, through the system's proxy. A slow server may take its time, but a silent one may not.</summary>
/// <param name="userAgent">Null for the product's own.</param>
internal sealed class Downloader(string? userAgent)
{
    /// <summary>The waits before the second try and the third.</summary>
    private static readonly TimeSpan[] Pauses = [TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(2)];

    /// <summary>Some publishers never answer a bare name. A build that knows its repository gives that as well.</summary>
    private static string OwnAgent
    {
        get
        {
            var assembly = typeof(Downloader).Assembly;
            var home = assembly.GetCustomAttributes<AssemblyMetadataAttribute>().FirstOrDefault(entry => entry.Key == "RepositoryUrl");
            var isPublic = Uri.TryCreate(home?.Value, UriKind.Absolute, out var url) && url is { Scheme: "https", UserInfo: "" };
            return $"yield-grid/{assembly.GetName().Version!.ToString(3)} ({(isPublic ? $"+{url}" : "yield-curve research")})";
        }
    }

    /// <summary>A proxy that asks for a Windows sign-in gets that of the current user. The publisher never does.</summary>
    public static SocketsHttpHandler Handler() => new() { DefaultProxyCredentials = CredentialCache.DefaultCredentials };

    /// <summary>A server that is busy, or that breaks off its reply, is asked again.</summary>
    /// <param name="patience">
    /// The longest silence, before the reply or within it, after which <see cref="TimeoutException"/> is thrown.
    /// </param>
    public async Task<byte[]> GetAsync(Uri url, TimeSpan patience, CancellationToken cancellation)
    {
        foreach (var pause in Pauses)
        {
            try
            {
                return await GetOnceAsync(url, patience, cancellation);
            }
            catch (Exception fault) when (MayPass(fault))
            {
                await Task.Delay(pause, cancellation);
            }
        }

        return await GetOnceAsync(url, patience, cancellation);
    }

    private static bool MayPass(Exception fault) =>
        fault is IOException
            or HttpRequestException { StatusCode: >= HttpStatusCode.InternalServerError or HttpStatusCode.TooManyRequests }
            or HttpRequestException { InnerException: IOException };

    private async Task<byte[]> GetOnceAsync(Uri url, TimeSpan patience, CancellationToken cancellation)
    {
        using var client = new HttpClient(Handler());
        if (!client.DefaultRequestHeaders.UserAgent.TryParseAdd(userAgent ?? OwnAgent))
        {
            throw new RefusedException("GRID_USER_AGENT must be like 'name/1.0 (+https://example.org)'.");
        }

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
            throw new TimeoutException($"{url.Host} was silent for {patience.TotalSeconds:0.#} s; GRID_USER_AGENT may help");
        }
    }
}
