using System.Net;
using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.Hosting;

namespace Grid.Silo.Monitoring;

/// <summary>
/// Answers an orchestrator: /healthz while the silo has not been declared dead, and /readyz while it takes work.
/// It uses a plain socket, since <see cref="HttpListener"/> answers to one host name only and needs admin rights on Windows.
/// </summary>
internal sealed class HealthProbe(IPEndPoint endpoint, ISiloStatusOracle oracle) : BackgroundService
{
    private const int LongestRequest = 8192;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listener = new TcpListener(endpoint);
        listener.Start();
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                _ = AnswerAsync(await listener.AcceptTcpClientAsync(stoppingToken));
            }
            catch (SocketException)
            {
                // The caller hung up before it was accepted.
            }
        }
    }

    private async Task AnswerAsync(TcpClient caller)
    {
        using var connection = caller;
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            var stream = connection.GetStream();
            var status = StatusOf(await ReadPathAsync(stream, patience.Token));
            await stream.WriteAsync(Encoding.ASCII.GetBytes($"HTTP/1.1 {status}\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"));
        }
        catch (Exception fault) when (fault is IOException or OperationCanceledException)
        {
            // A caller that hangs up or says nothing gets no answer.
        }
    }

    private string StatusOf(string? path) =>
        path switch
        {
            "/healthz" when oracle.CurrentStatus != SiloStatus.Dead => "200 OK",
            "/readyz" when oracle.CurrentStatus == SiloStatus.Active => "200 OK",
            "/healthz" or "/readyz" => "503 Service Unavailable",
            _ => "404 Not Found",
        };

    /// <summary>Reads all headers, since closing a socket with unread bytes would reset it.</summary>
    private static async Task<string?> ReadPathAsync(Stream stream, CancellationToken cancellation)
    {
        var (request, length) = (new byte[LongestRequest], 0);
        while (request.AsSpan(0, length).IndexOf("\r\n\r\n"u8) < 0 && length < request.Length)
        {
            length += await stream.ReadAtLeastAsync(request.AsMemory(length), 1, cancellationToken: cancellation);
        }

        return Encoding.ASCII.GetString(request, 0, length).Split([' ', '?'], 3).ElementAtOrDefault(1);
    }
}
