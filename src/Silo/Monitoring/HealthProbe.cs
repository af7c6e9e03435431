using System.Net;
using Microsoft.Extensions.Hosting;

namespace Grid.Silo.Monitoring;

/// <summary>Answers an orchestrator: /healthz while the silo has not been declared dead, and /readyz while it takes work.</summary>
internal sealed class HealthProbe(IPEndPoint endpoint, ISiloStatusOracle oracle) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listener = new HttpListener { Prefixes = { $"http://{endpoint}/" } };
        listener.Start();
        while (true)
        {
            var context = await listener.GetContextAsync().WaitAsync(stoppingToken);
            using var response = context.Response;
            response.StatusCode = (int)(
                context.Request.Url?.AbsolutePath switch
                {
                    "/healthz" => oracle.CurrentStatus == SiloStatus.Dead ? HttpStatusCode.ServiceUnavailable : HttpStatusCode.OK,
                    "/readyz" => oracle.CurrentStatus == SiloStatus.Active ? HttpStatusCode.OK : HttpStatusCode.ServiceUnavailable,
                    _ => HttpStatusCode.NotFound,
                }
            );
        }
    }
}
