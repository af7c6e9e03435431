using System.Net;
using Grid.Grains.Contracts;

namespace Grid.Silo.Network;

/// <summary>A client's list of gateways.</summary>
internal static class Gateways
{
    /// <summary>The addresses of those that can be found. A silo that is down may have lost its name, and one gateway is enough.</summary>
    /// <param name="list"><c>HOST:PORT</c> between commas.</param>
    public static async Task<IPEndPoint[]> FindAsync(string list, int defaultPort, Func<string, Task<IPAddress[]>> resolve)
    {
        var (endpoints, refusals) = (new List<IPEndPoint>(), new List<RefusedException>());
        var gateways = Array.ConvertAll(list.Split(',', StringSplitOptions.TrimEntries), Parse);
        foreach (var (gateway, lookUp) in gateways.Zip(Array.ConvertAll(gateways, gateway => resolve(gateway.IdnHost))))
        {
            try
            {
                var port = gateway.Port > 0 ? gateway.Port : defaultPort;
                endpoints.AddRange((await lookUp).Select(address => new IPEndPoint(address, port)));
            }
            catch (RefusedException refusal)
            {
                refusals.Add(refusal);
            }
        }

        return endpoints.Count > 0 ? [.. endpoints] : throw refusals[0];
    }

    private static Uri Parse(string gateway) =>
        Uri.TryCreate($"tcp://{gateway}", UriKind.Absolute, out var uri) && uri is { Host.Length: > 0, UserInfo: "", PathAndQuery: "/" }
            ? uri
            : throw new RefusedException("--cluster needs gateways as HOST:PORT, between commas.");
}
