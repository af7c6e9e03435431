using Grid.Client.Data;
using Grid.Client.Output;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Yields;
using Grid.Grains.Contracts;
using Grid.Numerics.Curves;
using Grid.Numerics.Families;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;
using Grid.Numerics.Studies;

namespace Grid.Client.Studies;

/// <summary>Joins a study with its data.</summary>
internal sealed class StudyLoader(DataFolder data, Action<Note> note)
{
    /// <param name="withBenchmark">False to keep only the models asked for.</param>
    public async Task<(StudyFile File, RunDefinition Definition)> LoadAsync(
        StudyRequest request,
        bool withBenchmark,
        CancellationToken cancellation
    )
    {
        var (file, definition, _) = await LoadAsync(request, withBenchmark, withDays: false, cancellation);
        return (file, definition);
    }

    /// <param name="withDays">Whether to read the curve of every day too. Monthly data are then refused.</param>
    public async Task<(StudyFile File, RunDefinition Definition, DailyYields? Days)> LoadAsync(
        StudyRequest request,
        bool withBenchmark,
        bool withDays,
        CancellationToken cancellation
    )
    {
        var file = request.LoadFile();
        var study = request.NoLookAhead ? file.Study.WithoutLookAhead() : file.Study;
        if (request.Models.Length > 0)
        {
            var names = ModelNames.Each(study, request.Models);
            study = (withBenchmark ? study : study with { Benchmark = names[0] }).Restrict(names);
        }

        study = request.HasOtherSample(file) ? OnAllMaturities(study) : study;
        var options = request.YieldOptions(file);
        var inputs = new List<InputFile>();
        var notes = new List<string>();
        var named = (request.Yields.Length > 0 ? [] : file.YieldFiles).Where(name => !File.Exists(Beside(file, name)));
        await data.PrepareAsync([.. named.Select(DataSet.Named).OfType<DataSet>()], cancellation);
        var simulated = file.Simulate && request.Yields.Length == 0 ? SimulatedEconomy.Draw(study.Seed) : null;
        if (simulated is null)
        {
            inputs.AddRange(await YieldFilesAsync(file, request, cancellation));
        }
        else if (withDays)
        {
            throw DayQuotes.OnlyMonthly("The study's simulation");
        }

        var reading = simulated is null
            ? YieldReader.Read(inputs, options, request.Sample(file), notes, request.Unfinished, withDays)
            : Select(simulated.Yields, request.Sample(file));
        if (study.Evaluated?.Months.Intersect(reading.Panel.Maturities).Any() == false)
        {
            throw new RefusedException(
                $"evaluate lists none of the yields' maturities: {Words.Some(reading.Panel.Maturities.Select(own => $"{own}"), 20)} months."
            );
        }

        study = SweepsOnData.Suit(study, reading.Panel.Maturities, note);
        var macro = study.Models.Any(StudyCheck.ReadsMacro) ? simulated?.Macro : null;
        if (study.Models.Any(StudyCheck.ReadsMacro) && (macro is null || (request.Macro ?? file.MacroFile) is not null))
        {
            inputs.Add(await MacroFileAsync(file, request, study, cancellation));
            macro = MacroReader.Read(inputs[^1], request.MacroOptions(file), notes);
        }

        // A bundled study's own files are read as its author meant, so what was guessed of them is no news.
        if (file.Folder is not null || request.Yields.Length > 0 || request.Macro is not null)
        {
            notes.ForEach(text => note(UsualGuesses.Classed(text)));
        }

        if (reading.Remark is { } remark)
        {
            note(remark);
        }

        // A forecast says this beside its answer.
        var isLive = inputs.Any(input => DataSet.Named(input.Name) is { IsLive: true }) && request.Sample(file).To is null;
        if (isLive && request.Unfinished != UnfinishedMonth.SetsTheDay && reading.LastQuote is { } last && DataAge.Of(last) is { } age)
        {
            note(age);
        }

        var definition = new RunDefinition
        {
            Study = study with { Replications = request.Replications ?? study.Replications },
            Yields = reading.Panel,
            Calendar = reading.Calendar,
            Kind = options.PanelKind() is var kind && kind != new YieldKind() ? kind : null,
            RecognisedKind = reading.RecognisedKind,
            Macro = macro,
            Sources = [.. inputs.Select(Source)],
            SuspectQuotes = reading.Suspects,
            LatestSuspects = reading.LatestSuspects,
            Simulated = simulated is not null || inputs.Any(ExactPanel.IsSimulated),
            Release = Bundled.Release,
            Commit = Bundled.Commit,
            StudyText = file.Text,
        };
        var findings = new DataFindings(definition);
        foreach (var finding in findings.OfData().Concat(file.Folder is null ? [] : findings.OfIdleSettings()))
        {
            note(finding);
        }

        var fromFiles = study.Models.Where(model => model.Spec.File is not null && !request.IsFunction(model));
        if (fromFiles.Any() && KindNotes.OfOtherFile("Forecasts from a file", options) is { } terms)
        {
            note(terms);
        }

        return (file, SuppliedModels.Attach(definition, file, request, note), reading.Days);
    }

    /// <summary>What a sweep varies was chosen for these data, and names its variants.</summary>
    private static Study OnAllMaturities(Study study)
    {
        var varied = study.Sweeps.SelectMany(sweep => sweep.Names(), (sweep, name) => (name, sweep.Keys)).ToDictionary();
        NamedModel Freed(NamedModel model) => model with { Spec = model.Spec.OnOtherData(varied.GetValueOrDefault(model.Name, [])) };
        return study with { Evaluated = null, Models = Array.ConvertAll(study.Models, Freed) };
    }

    private static YieldReading Select(YieldPanel panel, YieldSelection selection)
    {
        var last = selection.To?.LastWholeMonth ?? panel.Last;
        var period = new Period(selection.From > panel.First ? selection.From.Value : panel.First, last < panel.Last ? last : panel.Last);
        var columns = (selection.Maturities?.Distinct().Order().ToArray() ?? panel.Maturities)
            .Select(maturity => Array.IndexOf(panel.Maturities, maturity))
            .ToArray();
        return period.Length > 0 && columns.Length > 0 && !columns.Contains(-1)
            ? new(panel.Slice(period).KeepColumns(columns), QuoteCalendar.MonthEnds(period), [])
            : throw new RefusedException(
                $"The simulated yields run from {panel.First} to {panel.Last}, at {string.Join(", ", panel.Maturities)} months. "
                    + "Choose a sample within those."
            );
    }

    private async Task<List<InputFile>> YieldFilesAsync(StudyFile file, StudyRequest request, CancellationToken cancellation)
    {
        var files = request.Yields.Select(request.Read).ToList();
        foreach (var name in files.Count > 0 ? [] : file.YieldFiles)
        {
            files.Add(await FindAsync(file, name, cancellation));
        }

        return files.Count > 0
            ? files
            : throw new RefusedException(
                $"Study '{file.Study.Name}' names no yields. Give it a [yields] table with files = [...], or pass --yields."
            );
    }

    private async Task<InputFile> MacroFileAsync(StudyFile file, StudyRequest request, Study study, CancellationToken cancellation) =>
        request.Macro is { } path ? request.Read(path)
        : file.MacroFile is { } name ? await FindAsync(file, name, cancellation)
        : throw new RefusedException(
            $"There are no macro data for {StudyCheck.MacroModels(study)}. Pass --macro FILE, name a file under [macro], "
                + "or choose other models with --models."
        );

    /// <summary>Beside the study's file, then among the data sets, then in the data folder, and for a bundled study as typed.</summary>
    private async Task<InputFile> FindAsync(StudyFile file, string name, CancellationToken cancellation)
    {
        var beside = Beside(file, name);
        var lastResort = beside ?? (File.Exists(name) ? name : data.PathOf(name));
        return File.Exists(beside) ? InputFile.Read(beside)
            : DataSet.Named(name) is { } set ? await data.GetAsync(set, cancellation)
            : InputFile.Read(File.Exists(data.PathOf(name)) ? data.PathOf(name) : lastResort);
    }

    private static string? Beside(StudyFile file, string name) => file.Folder is null ? null : Path.Combine(file.Folder, name);

    private static DataSource Source(InputFile file) => new(Path.GetFileName(file.Name), file.Sha256);
}
