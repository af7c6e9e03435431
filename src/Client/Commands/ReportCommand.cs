using System.CommandLine;
using Grid.Client.Report;
using Grid.Grains.Contracts;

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
        var output = call.Get(_output) ?? "report.html";
        var isPage = !Directory.Exists(output) && Path.GetExtension(output).ToUpperInvariant() is ".HTML" or ".HTM";
        if (string.IsNullOrWhiteSpace(output) || (!isPage && File.Exists(output)))
        {
            throw new RefusedException("--output must be an .html file or a folder.");
        }

        await using var session = await Sessions.OpenAsync(call);
        var report = await new ReportBuilder(await session.QueryAsync(call.Get(_run))).BuildAsync();
        var folder = Directory.CreateDirectory(isPage ? Path.GetDirectoryName(Path.GetFullPath(output))! : output).FullName;
        var files = isPage ? new() { [Path.GetFileName(output)] = HtmlReport.Write(report) } : FolderReport.Files(report);
        foreach (var (name, text) in files)
        {
            await File.WriteAllTextAsync(Path.Combine(folder, name), text, call.Cancellation);
        }

        call.Terminal.Note(isPage ? $"Wrote {output}." : $"Wrote {Words.Count(files.Count, "file")} to {output}.");
        return ExitCode.Done;
    }
}
