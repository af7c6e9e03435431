using System.CommandLine;
using Grid.Client.Studies;

namespace Grid.Client.Commands;

/// <summary>The argument and options that choose a study and its data.</summary>
internal sealed class StudyOptions
{
    private readonly Argument<string> _study = new("study")
    {
        Description = "A bundled study, a TOML file, or a file of yields, which gets the study that `grid init` would write.",
    };

    private readonly Option<string[]> _yields = new("--yields")
    {
        Description = "Files of yields, in place of the study's. Where they overlap, the first wins.",
        HelpName = "FILE...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string?> _macro = OptionKinds.Text("--macro", "FILE", "A file of macro series, in place of the study's.");
    private readonly Option<bool> _noLookAhead = OptionKinds.Flag("--no-look-ahead", "Turn off every look-ahead option of the study.");
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Change a key of the study, such as window=120, macro.transformation=none or model.DNS.decay=0.05. "
            + "Repeat it for more.",
        HelpName = "KEY=VALUE",
    };

    private readonly ReadingOptions _reading;

    public StudyOptions(Command command)
    {
        command.Arguments.Add(_study);
        Array.ForEach<Option>([_yields, _macro, _noLookAhead, _set], command.Options.Add);
        _reading = new(command);
    }

    /// <param name="moreModels">For the study of a bare file of yields.</param>
    public StudyRequest Request(Invocation call, string moreModels = "")
    {
        var request = new StudyRequest(call.Get(_study))
        {
            Yields = call.Get(_yields) ?? [],
            Macro = call.Get(_macro),
            NoLookAhead = call.Get(_noLookAhead),
            Settings = [.. call.Caller?.Request.Settings ?? [], .. (call.Get(_set) ?? []).Select(KeySetting.Parse)],
            Reading = _reading.Options(call),
            Selection = _reading.Selection(call),
            Tables = call.Tables,
            Functions = call.Caller,
        };
        return StudyDraft.Complete(request, moreModels, call.Terminal.Note);
    }
}
