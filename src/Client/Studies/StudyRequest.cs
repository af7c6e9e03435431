using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Yields;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Studies;

/// <summary>What a command line changes of a study.</summary>
internal sealed record StudyRequest(string Study)
{
    public string[] Models { get; init; } = [];

    public string[] Yields { get; init; } = [];

    public string? Macro { get; init; }

    public KeySetting[] Settings { get; init; } = [];

    public bool NoLookAhead { get; init; }

    public Month? FirstOrigin { get; init; }

    public int? Replications { get; init; }

    public ReadOptions Reading { get; init; } = new();

    public YieldSelection Selection { get; init; } = new();

    public UnfinishedMonth Unfinished { get; init; }

    /// <summary>The text of the study, if a file of yields stands in its place.</summary>
    public string? Draft { get; init; }

    /// <summary>Those of a calling program, by the names that stand for them in place of paths.</summary>
    public IReadOnlyDictionary<string, InputFile> Tables { get; init; } = new Dictionary<string, InputFile>();

    public IModelFunctions? Functions { get; init; }

    /// <summary>The models that a program has added.</summary>
    public string[] Added => [.. Settings.Where(setting => setting.IsNewModel).Select(setting => setting.Name!)];

    public InputFile Read(string path) => InputFile.SentOrRead(Tables, path);

    public bool IsFunction(NamedModel model) => Functions?.Names.Contains(model.Name) == true;

    public StudyFile LoadFile() =>
        Draft is null
            ? StudyFile.Load(Study, Settings)
            : StudyReader.Read(Path.GetFileNameWithoutExtension(Study), $"the study of {Study}", "", Draft, Settings);

    /// <summary>None stands for all. An added model is always meant.</summary>
    public StudyRequest OfSome(string[]? models) => this with { Models = models is [_, ..] ? [.. models.Union(Added)] : [] };

    /// <summary>For a command that takes one model. Null leaves the choice to the study.</summary>
    public StudyRequest OfOne(string? model) =>
        model is not null ? this with { Models = [ModelNames.One(LoadFile().Study, model)] }
        : Added is [var added, ..] ? throw new RefusedException($"This takes one model. Say which with --model, such as {added}.")
        : this;

    /// <summary>Whether a bundled study runs on files that are not its own under another path.</summary>
    public bool HasOtherSample(StudyFile file) => OnOtherData(file) && !Yields.Select(Path.GetFileName).SequenceEqual(file.YieldFiles);

    public YieldSelection Sample(StudyFile file) => HasOtherSample(file) ? Selection : ReadOption.Over(Selection, file.Selection);

    public ReadOptions YieldOptions(StudyFile file) => OnOtherData(file) ? Reading : ReadOption.Over(Reading, file.Reading);

    public ReadOptions MacroOptions(StudyFile file) => ReadOption.Over(Reading.ForAnyFile(), file.MacroReading);

    public ReadOptions ForecastOptions(StudyFile file) => ReadOption.Over(Reading.ForAnyFile(), file.ForecastReading);

    /// <summary>What a bundled study says of its own files does not hold for others.</summary>
    private bool OnOtherData(StudyFile file) => file.Folder is null && Yields.Length > 0;
}
