using System.CommandLine;
using Grid.Client.Data;
using Grid.Client.Output;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Yields;
using Grid.Client.Studies;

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
                Description = "CSV, text or Excel files, also as .gz or .zip. Where they overlap, the first wins.",
                Arity = ArgumentArity.OneOrMore,
            }
        );
        _macro = Add(OptionKinds.Flag("--macro", "Read the file as macro series. FRED-MD is recognised without it."));
        _reading = new(this);
    }

    protected override Task<int> ExecuteAsync(Invocation call)
    {
        var (files, notes) = (Array.ConvertAll(call.Get(_files), path => InputFile.Read(path)), new List<string>());
        Listing[] listings;
        if (call.Get(_macro) || (files is [var only] && MacroReader.IsFredMd(only)))
        {
            var macro = files is [var one]
                ? MacroReader.Read(one, _reading.Options(call).ForAnyFile(), notes)
                : throw new Grains.Contracts.RefusedException("Macro series come from one file at a time.");
            listings = [call.WantsData ? PanelViews.Long(macro) : PanelViews.Summary(macro)];
        }
        else
        {
            var reading = YieldReader.Read(files, _reading.Options(call), _reading.Selection(call), notes);
            notes.AddRange(reading.Suspects.Prepend(reading.Remark).OfType<string>());
            var (yields, calendar) = (reading.Panel, reading.Calendar);
            listings = [call.WantsData ? PanelViews.Long(yields, calendar) : PanelViews.Summary(yields, calendar)];
        }

        notes.ForEach(text => call.Terminal.Note(UsualGuesses.Classed(text)));
        return Task.FromResult(call.Show(listings));
    }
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
