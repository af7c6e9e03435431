using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Studies;

namespace Grid.Client.Commands;

/// <summary>
/// Splits yields into expected short rates and term premia. Like <see cref="FitCommand"/>, it runs in this process and stores nothing.
/// </summary>
internal sealed class PremiaCommand : GridCommand
{
    private readonly Option<string[]> _models;
    private readonly Option<double[]> _at;
    private readonly StudyOptions _study;

    public PremiaCommand()
        : base(
            "premia",
            "Split yields into expected short rates and term premia, and give shadow rates.",
            "premia adrian-crump-moench-2013 --models ACM --to 2025-06",
            "premia wu-xia-2016 --at 24,120 --format csv"
        )
    {
        _models = Add(OptionKinds.List("--models", "A,B", "[default: those of the study's models that price risk]"));
        _at = Add(
            OptionKinds.Numbers("--at", "12,24,...", 1, Limits.LongestMaturity, "The maturities, in months. [default: 1 to 10 years]")
        );
        _study = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var request = _study.Request(call);
        var names = Chosen(request.LoadFile().Study, call.Get(_models) ?? []);
        var (file, definition) = await call.Loader.LoadAsync(request with { Models = names }, withBenchmark: false, call.Cancellation);
        StudyCheck.CheckModels(definition, definition.Yields.Last, definition.Yields.Last);
        NoteDroppedSettings(file.Study, definition.Study, call.Terminal);
        var maturities = call.Get(_at) is [_, ..] at ? [.. at.Distinct().Order()] : PremiaViews.Years;
        var premia = await Task.Run(() => LaneScheduler.Run(scheduler => ComputeAsync(definition, maturities, scheduler)))
            .WaitAsync(call.Cancellation);
        foreach (var failed in premia.Where(model => model.Parts is null))
        {
            call.Terminal.Note($"The fit of {failed.Model} failed: {failed.Fit.Reason}.");
        }

        if (premia.All(model => model.Parts is null))
        {
            return ExitCode.Failed;
        }

        var views = new PremiaViews(definition, Array.FindAll(premia, model => model.Parts is not null));
        return call.Show(call.WantsData ? [views.Long()] : views.Readable());
    }

    private static Task<TermPremia[]> ComputeAsync(RunDefinition definition, double[] maturities, LaneScheduler scheduler)
    {
        var windows = definition.Windows();
        var fitter = new StudyFitter(windows, scheduler);
        return Task.WhenAll(
            definition.Study.Models.Select(async model =>
                TermPremia.Of(model, await fitter.FitAsync(TermPremia.FitFor(model, windows)), windows, maturities)
            )
        );
    }

    /// <summary>They move a premium by tenths of a point, and the other yields may well be a newer copy of the study's own.</summary>
    private static void NoteDroppedSettings(Study written, Study loaded, Terminal terminal)
    {
        static IEnumerable<string> Keys(Study study, string model) =>
            study.Models.First(other => other.Name == model).Spec.Own?.Texts.Keys.AsEnumerable() ?? [];
        foreach (var name in loaded.Models.Select(model => model.Name))
        {
            if (Keys(written, name).Except(Keys(loaded, name)).ToArray() is [_, ..] dropped)
            {
                terminal.Note(
                    $"On other yields {name} runs without {string.Join(" and ", dropped)}, which speak of the study's own data. "
                        + $"To keep them, use a copy of the study: grid studies {written.Name} > mine.toml"
                );
            }
        }
    }

    private static string[] Chosen(Study study, string[] asked)
    {
        string[] able = [.. study.Models.Where(model => TermPremia.AreGivenBy(model.Spec)).Select(model => model.Name)];
        var names = asked.Length == 0 ? able : Array.ConvertAll(asked, name => StudyLoader.Resolve(study, name));
        if (able.Length == 0)
        {
            var families = string.Join(", ", TermPremia.Families.Select(family => $"\"{family}\""));
            throw new RefusedException($"No model of study '{study.Name}' prices risk. Add a [[model]] whose family is one of {families}.");
        }

        return names.Except(able).FirstOrDefault() is { } unable
            ? throw new RefusedException($"{unable} does not price risk, so it has no term premium. These do: {string.Join(", ", able)}.")
            : names;
    }
}
