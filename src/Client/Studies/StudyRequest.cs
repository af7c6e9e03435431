using Grid.Client.Reading;
using Grid.Client.Reading.Yields;
using Grid.Numerics.Panels;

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

    public StudyFile LoadFile() => StudyFile.Load(Study, Settings);

    /// <summary>For a command that takes one model. Null leaves the choice to the study.</summary>
    public StudyRequest OfOne(string? model) => model is null ? this : this with { Models = [ModelNames.One(LoadFile().Study, model)] };

    /// <summary>Whether a bundled study runs on files that are not its own under another path.</summary>
    public bool HasOtherSample(StudyFile file) => OnOtherData(file) && !Yields.Select(Path.GetFileName).SequenceEqual(file.YieldFiles);

    public YieldSelection Sample(StudyFile file) => HasOtherSample(file) ? Selection : ReadOption.Over(Selection, file.Selection);

    public ReadOptions YieldOptions(StudyFile file) => OnOtherData(file) ? Reading : ReadOption.Over(Reading, file.Reading);

    public ReadOptions MacroOptions(StudyFile file) => ReadOption.Over(Reading.ForAnyFile(), file.MacroReading);

    public ReadOptions ForecastOptions(StudyFile file) => ReadOption.Over(Reading.ForAnyFile(), file.ForecastReading);

    /// <summary>What a bundled study says of its own files does not hold for others.</summary>
    private bool OnOtherData(StudyFile file) => file.Folder is null && Yields.Length > 0;
}
