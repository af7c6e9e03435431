using System.CommandLine;
using Grid.Client.Report;

namespace Grid.Client.Commands;

internal sealed class ReportCommand : GridCommand
{
    private readonly Argument<string> _run;
    private readonly Option<string?> _output;

    public ReportCommand()
        : base(
            "report",
            "Write a run's findings, tables and figures as one page, or as files for a paper.",
            "report demo",
            "report demo --output paper"
        )
    {
        _run = Add(QueryCommand.RunArgument());
        _output = Add(
            OptionKinds.Text("--output", "FILE|DIR", "An .html file, or a folder for SVG, CSV and LaTeX files. [default: report.html]")
        );
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var target = new ReportTarget(call.Get(_output) ?? "report.html");
        await using var session = await Sessions.OpenAsync(call);
        var query = await session.QueryAsync(call.Get(_run));
        call.Caller?.Check(query.Run);
        var report = await new ReportBuilder(query).BuildAsync();
        call.Terminal.Note(await target.WriteAsync(report, query.Definition, call.Cancellation));
        return ExitCode.Done;
    }
}
