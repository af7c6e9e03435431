using System.CommandLine;
using System.Threading.Channels;
using Grid.Client.Output;
using Grid.Grains.Contracts;

namespace Grid.Client.Commands.Calls;

/// <summary>Runs any other command for a program, such as the packages for Python and R.</summary>
internal sealed class CallCommand : GridCommand
{
    private readonly Option<bool> _attached;

    public CallCommand()
        : base("call", "Carry out a program's request: a line of JSON on standard input, answered in lines of JSON.", "call --attached") =>
        _attached = Add(OptionKinds.Flag("--attached", "Stop as on Ctrl-C when standard input ends, and so never outlive the program."));

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        // Not disposed, since the input may end after the command has.
        var stop = CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation);
        var lines = Listen(call.Terminal.Input, call.Get(_attached) ? stop : null);
        var messages = new Messages(call.Terminal.Output, stop.Token);
        async Task<string> NextLineAsync() =>
            await lines.WaitToReadAsync(stop.Token)
                ? await lines.ReadAsync(stop.Token)
                : throw new RefusedException("Standard input ended where a line of JSON was due.");

        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, call.Terminal.Variable) { Messages = messages };
        var code = await Cli.GuardAsync(
            async () =>
            {
                var request = new CallRequest(await NextLineAsync(), Parents.OfType<RootCommand>().Single());
                return await Cli.InvokeAsync(request.CommandLine, terminal, new(request, messages, NextLineAsync), stop.Token);
            },
            terminal,
            stop.Token
        );
        messages.End(code);
        return code;
    }

    /// <summary>On a thread of its own, since a read from standard input cannot be cancelled.</summary>
    private static ChannelReader<string> Listen(TextReader input, CancellationTokenSource? stopAtEnd)
    {
        var lines = Channel.CreateUnbounded<string>();
        new Thread(Read) { IsBackground = true }.Start();
        return lines.Reader;

        void Read()
        {
            try
            {
                while (input.ReadLine() is { } line)
                {
                    lines.Writer.TryWrite(line);
                }
            }
            catch (IOException)
            {
                // A broken pipe is an end like any other.
            }

            _ = stopAtEnd?.CancelAsync();
            lines.Writer.Complete();
        }
    }
}
