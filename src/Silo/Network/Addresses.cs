using System.Net;
using System.Net.Sockets;
using Grid.Grains.Contracts;

namespace Grid.Silo.Network;

internal static class Addresses
{
    /// <summary>Every address of a host, with IPv4 alone if it has any.</summary>
    public static async Task<IPAddress[]> ResolveAsync(string host, CancellationToken cancellation)
    {
        try
        {
            var all = IPAddress.TryParse(host, out var literal) ? [literal] : await Dns.GetHostAddressesAsync(host, cancellation);
            var preferred = Array.FindAll(all, address => address.AddressFamily == AddressFamily.InterNetwork);
            if (all.Length == 0)
            {
                throw new SocketException((int)SocketError.HostNotFound);
            }

            return preferred.Length > 0 ? preferred : all;
        }
        catch (Exception fault) when (fault is SocketException or ArgumentException)
        {
            throw new RefusedException($"The host '{host}' cannot be found: {fault.Message}.");
        }
    }

    /// <summary>Orleans would share a port with another silo without a word, so a port is tried first.</summary>
    public static void RequireFree(IPAddress address, int port, string options)
    {
        try
        {
            using var probe = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            probe.Bind(new IPEndPoint(address, port));
        }
        catch (SocketException fault)
        {
            throw new RefusedException(
                $"Nothing can listen on {new IPEndPoint(address, port)}: {fault.Message}. Choose another with {options}."
            );
        }
    }
}
