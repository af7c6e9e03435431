using System.Runtime.InteropServices;
using System.Text;
using Grid.Client.Commands;

// The first Ctrl-C or SIGTERM asks the command to stop in good order; a second one ends the process.
using var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16);
return await Cli.RunAsync(args, new(output, Console.Error, Environment.GetEnvironmentVariable, !Console.IsErrorRedirected), stop.Token);

void Stop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    _ = stop.CancelAsync();
}
