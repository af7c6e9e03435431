using System.Net;
using System.Net.Sockets;

namespace Grid.Tests.Support;

/// <summary>Loopback ports for servers that start later. They lie below those that the system hands out, and none is given twice.</summary>
internal static class Ports
{
    private static int _last = 12_000 + 1000 * (Environment.ProcessId % 16);

    public static int Free()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _last);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException fault) when (fault.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Another program has it.
            }
        }
    }
}
