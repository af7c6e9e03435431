using System.CommandLine;
using Grid.Client.Studies;
using Grid.Grains.Contracts;

namespace Grid.Client.Commands;

internal sealed class StudiesCommand : GridCommand
{
    private readonly Argument<string?> _study;

    public StudiesCommand()
        : base(
            "studies",
            "List the bundled studies, or print one as a start for your own.",
            "studies",
            "studies djodikromo-2016 > mine.toml"
        ) => _study = Add(new Argument<string?>("study") { Description = "The study to print.", Arity = ArgumentArity.ZeroOrOne });

    protected override Task<int> ExecuteAsync(Invocation call)
    {
        if (call.Get(_study) is { } typed)
        {
            call.Terminal.Output.Write(
                StudyFile.BundledText(
                    Words.Match(typed, StudyFile.BundledNames)
                        ?? throw new RefusedException(
                            $"There is no such bundled study. Did you mean '{Words.Nearest(typed, StudyFile.BundledNames)}'?"
                        )
                )
            );
            return Task.FromResult(ExitCode.Done);
        }

        var studies = StudyFile.BundledNames.Select(name => StudyFile.Load(name).Study).ToArray();
        return Task.FromResult(
            call.Show(
                new Output.Listing(
                    ["study", "models", "combinations", "title"],
                    studies.Select(study => new object?[] { study.Name, study.Models.Length, study.Combinations.Length, study.Title })
                )
            )
        );
    }
}
