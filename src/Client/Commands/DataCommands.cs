using System.CommandLine;
using Grid.Client.Data;
using Grid.Client.Output;
using Grid.Client.Reading;
using Grid.Client.Reading.Yields;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Client.Commands;

internal sealed class DataShowCommand : GridCommand
{
    private readonly Argument<string[]> _files;
    private readonly Option<bool> _macro;
    private readonly ReadingOptions _reading;

    public DataShowCommand()
        : base(
            "show",
            "Show what is understood of files of yields or macro series.",
            "data show yields.csv",
            "data show yields.csv --units percent --format csv"
        )
    {
        _files = Add(
            new Argument<string[]>("files")
            {
                Description = "CSV, text or Excel files, also as .gz or .zip. Where they overlap, the first wins. Or one study.",
                Arity = ArgumentArity.OneOrMore,
            }
        );
        _macro = Add(OptionKinds.Flag("--macro", "Read the file as macro series. FRED-MD is recognised without it."));
        _reading = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        if (call.Get(_files) is [var study] && StudyFile.IsNamedBy(study) && (Path.HasExtension(study) || !File.Exists(study)))
        {
            return call.Show(await OfStudyAsync(call, study));
        }

        var (files, notes) = (Array.ConvertAll(call.Get(_files), call.Read), new List<string>());
        Listing listing;
        if (call.Get(_macro) || (files is [var only] && MacroReader.IsFredMd(only)))
        {
            var macro = files is [var one]
                ? MacroReader.Read(one, _reading.Options(call).ForAnyFile(), notes)
                : throw new RefusedException("Macro series come from one file at a time.");
            listing = Shown(call, macro);
        }
        else
        {
            var reading = YieldReader.Read(files, _reading.Options(call), _reading.Selection(call), notes);
            notes.AddRange(reading.Suspects.Prepend(reading.Remark).OfType<string>());
            listing = Shown(call, reading.Panel, reading.Calendar);
        }

        notes.ForEach(text => call.Terminal.Note(UsualGuesses.Classed(text)));
        return call.Show(listing);
    }

    private async Task<Listing> OfStudyAsync(Invocation call, string study)
    {
        var request = new StudyRequest(study) { Reading = _reading.Options(call), Selection = _reading.Selection(call) };
        request = call.Get(_macro) ? request : request.OfOne(request.LoadFile().Study.Benchmark);
        var (_, data) = await call.Loader.LoadAsync(request, withBenchmark: false, call.Cancellation);
        var listing = call.Get(_macro)
            ? Shown(call, data.Macro ?? throw new RefusedException($"No model of study '{data.Study.Name}' reads macro series."))
            : Shown(call, data.Yields, data.Dates());
        return listing with { Notes = [.. listing.Notes.Union(new Caveats(data).Sentences([]))] };
    }

    private static Listing Shown(Invocation call, MacroPanel macro) => call.WantsData ? PanelViews.Long(macro) : PanelViews.Summary(macro);

    private static Listing Shown(Invocation call, YieldPanel yields, QuoteCalendar calendar) =>
        call.WantsData ? PanelViews.Long(yields, calendar) : PanelViews.Summary(yields, calendar);
}

internal sealed class DataFetchCommand : GridCommand
{
    private readonly Argument<string?> _study;

    public DataFetchCommand()
        : base("fetch", "Download and check a study's data sets ahead of time.", "data fetch djodikromo-2016") =>
        _study = Add(new Argument<string?>("study") { Description = "[default: the papers' studies]", Arity = ArgumentArity.ZeroOrOne });

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var files = (call.Get(_study) is { } study ? [study] : StudyFile.BundledNames)
            .Select(StudyFile.Load)
            .SelectMany(file => file.YieldFiles.Append(file.MacroFile));
        var (folder, rows) = (call.DataFolder, new List<object?[]>());
        var known = files.OfType<string>().Distinct().Select(DataSet.Named).OfType<DataSet>();
        DataSet[] sets = [.. known.Where(set => !set.IsLive || call.Get(_study) is not null)];
        await folder.PrepareAsync(sets, call.Cancellation);
        foreach (var set in sets)
        {
            var file = await folder.GetAsync(set, call.Cancellation);
            rows.Add([set.File, file.Bytes.Length, set.IsLive ? "live" : "checked", Path.GetFullPath(folder.PathOf(set.File))]);
        }

        return call.Show(
            new Listing(["file", "bytes", "sha256", "path"], rows) { Notes = rows.Count == 0 ? ["The study needs no download."] : [] }
        );
    }
}
