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

    public StudyFile LoadFile() => StudyFile.Load(Study, Settings);
}
