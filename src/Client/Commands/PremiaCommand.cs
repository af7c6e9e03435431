using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Reading.Yields;
using Grid.Client.Report;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Curves;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Commands;

/// <summary>
/// Splits yields into expected short rates and term premia. Like <see cref="FitCommand"/>, it runs in this process and stores nothing.
/// </summary>
internal sealed class PremiaCommand : GridCommand
{
    private readonly Option<string[]> _models;
    private readonly Option<double[]> _at;
    private readonly Option<bool> _daily;
    private readonly Option<string?> _output;
    private readonly StudyOptions _study;

    public PremiaCommand()
        : base(
            "premia",
            "Split yields into expected short rates and term premia, and give shadow rates.",
            "premia adrian-crump-moench-2013 --models ACM --to 2025-06",
            "premia adrian-crump-moench-2013 --daily --output premia.html",
            "premia wu-xia-2016 --at 24,120 --format csv"
        )
    {
        _models = Add(OptionKinds.List("--models", "A,B", "[default: those of the study's models that price risk]"));
        _at = Add(
            OptionKinds.Numbers("--at", "12,24,...", 1, Limits.LongestMaturity, "The maturities, in months. [default: 1 to 10 years]")
        );
        _daily = Add(OptionKinds.Flag("--daily", "Estimate on the ends of complete months, and give every day that has quotes."));
        _output = Add(OptionKinds.Text("--output", "FILE|DIR", "Also write a briefing: an .html page, an .svg picture, or a folder."));
        _study = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var daily = call.Get(_daily);
        var briefing = call.Get(_output) is { } path ? new ReportTarget(path, allowsPicture: true) : null;
        var unfinished = daily ? UnfinishedMonth.Drop : UnfinishedMonth.Keep;
        var request = _study.Request(call, DraftModels.OfPremia) with { Unfinished = unfinished };
        var written = request.LoadFile();
        var kind = request.YieldOptions(written).PanelKind();
        request = request with
        {
            Models = Chosen(written.Study, call.Get(_models) ?? []),
            Reading = kind.IsPar ? request.Reading with { ParCoupons = (int)kind.Compounding } : request.Reading,
        };
        var (file, definition, days) = await call.Loader.LoadAsync(request, withBenchmark: false, daily, call.Cancellation);
        if (definition.Kind is { Compounding: var compounding })
        {
            YieldPanel Continuous(YieldPanel yields) =>
                yields with { Values = Array.ConvertAll(yields.Values.ToArray(), yield => compounding.ToContinuous(yield)) };
            definition = definition with { Yields = Continuous(definition.Yields), Kind = null };
            days = days is null ? null : days with { Curves = Continuous(days.Curves) };
        }

        StudyCheck.CheckModels(definition, definition.Yields.Last, definition.Yields.Last);
        NoteDroppedSettings(file.Study, definition.Study, call.Terminal);
        var maturities = call.Get(_at) is [_, ..] at ? [.. at.Distinct().Order()] : PremiaViews.Years;
        DayQuotes.CheckSize(days?.Dates.Length ?? 0, maturities.Length, "--at");
        var premia = await Task.Run(() => LaneScheduler.Run(scheduler => ComputeAsync(definition, maturities, days, scheduler)))
            .WaitAsync(call.Cancellation);
        var history = new PremiaHistory(definition, premia, days) { ConvertedFrom = kind == new YieldKind() ? null : kind };
        foreach (var failed in history.Failed)
        {
            call.Terminal.Note($"The fit of {failed.Model} failed: {failed.Fit.Reason}.");
        }

        if (history.Models.Length == 0)
        {
            return ExitCode.Failed;
        }

        var warnings = new PremiaWarnings(history);
        var views = new PremiaViews(history, warnings);
        call.Show(call.WantsData ? [views.Long()] : views.Readable(call.Terminal));
        if (briefing is not null)
        {
            call.Terminal.Note(await briefing.WriteAsync(new PremiaPage(history, warnings).Report(), call.Cancellation));
        }

        return ExitCode.Done;
    }

    private static Task<TermPremia[]> ComputeAsync(RunDefinition definition, double[] maturities, DailyYields? days, LaneScheduler lanes)
    {
        var windows = definition.Windows();
        var fitter = new StudyFitter(windows, lanes);
        return Task.WhenAll(
            definition.Study.Models.Select(async model =>
                TermPremia.Of(model, await fitter.FitAsync(TermPremia.FitFor(model, windows)), windows, maturities, days)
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
                        + "To keep them on another copy of its file, pass --set yields.files=FILE in place of --yields. "
                        + $"For other data, use a copy of the study: grid studies {written.Name} > mine.toml"
                );
            }
        }
    }

    private static string[] Chosen(Study study, string[] asked)
    {
        string[] able = [.. study.Models.Where(model => TermPremia.AreGivenBy(model.Spec)).Select(model => model.Name)];
        var names = asked.Length == 0 ? able : ModelNames.Each(study, asked);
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
