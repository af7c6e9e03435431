using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Reading;
using Grid.Client.Reading.Yields;
using Grid.Client.Studies;
using Grid.Grains.Contracts;

namespace Grid.Client.Commands;

internal sealed class InitCommand : GridCommand
{
    private readonly Argument<string[]> _files;
    private readonly Option<string[]> _yields;
    private readonly Option<string?> _macro;
    private readonly Option<string?> _output;
    private readonly ReadingOptions _reading;

    public InitCommand()
        : base(
            "init",
            "Write a commented study that fits your files of yields.",
            "init yields.csv",
            "init yields.csv --macro macro.csv --output mine.toml"
        )
    {
        _files = Add(
            new Argument<string[]>("files")
            {
                Description = "Files of yields. Without any, the study is a template.",
                Arity = ArgumentArity.ZeroOrMore,
            }
        );
        _yields = Add(
            new Option<string[]>("--yields")
            {
                Description = "The same as the arguments.",
                HelpName = "FILE...",
                AllowMultipleArgumentsPerToken = true,
            }
        );
        _macro = Add(OptionKinds.Text("--macro", "FILE", "A file of macro series, for a model with macro factors."));
        _output = Add(OptionKinds.Text("--output", "FILE", "Where to write the study. It is never overwritten. [default: study.toml]"));
        _reading = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var path = call.Get(_output) ?? "study.toml";
        var macroFile = call.Get(_macro);
        var options = _reading.Options(call);
        var notes = new List<string>();
        string[] files = [.. call.Get(_files), .. call.Get(_yields) ?? []];
        if (Path.Exists(path))
        {
            throw new RefusedException($"{path} is already there. Name another file with --output.");
        }

        var reading =
            files.Length == 0
                ? null
                : YieldReader.Read(files.Select(call.Read), options, _reading.Selection(call), notes);
        var macro = macroFile is null ? null : MacroReader.Read(call.Read(macroFile), options.ForAnyFile(), notes);
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string Relative(string file) => Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/');
        var draft = new StudyDraft(reading, macro, _reading.Selection(call));
        Directory.CreateDirectory(folder);
        await File.WriteAllTextAsync(
            path,
            draft.Write([.. files.Select(Relative)], macroFile is null ? null : Relative(macroFile), options),
            call.Cancellation
        );
        notes.AddRange(reading?.Suspects ?? []);
        notes.AddRange(reading is { Calendar.Averages: true } ? [$"{Caveats.OnAverages} The study's benchmark allows for that."] : []);
        if (reading?.RecognisedKind is { } kind)
        {
            notes.Add(
                kind.Compounding == default
                    ? "These are par yields. State their kind under [yields], which premia, forward rates and prices need."
                    : $"Their publisher gives {KindNotes.Name(kind)}, and the study says so."
            );
        }

        notes.ForEach(text => call.Terminal.Note(UsualGuesses.Classed(text)));
        call.Terminal.Note($"Wrote {path}. {draft.NextStep(path)}");
        return ExitCode.Done;
    }
}
