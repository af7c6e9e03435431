using System.CommandLine;
using System.Diagnostics;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Grains.Contracts;

namespace Grid.Client.Commands;

/// <summary>Gives a command a flag for each <see cref="ReadOption"/>.</summary>
internal sealed class ReadingOptions(Command command)
{
    private readonly Dictionary<ReadOption, Func<Invocation, object?>> _values = ReadOption.All.ToDictionary(
        option => option,
        option => Add(command, option)
    );

    public ReadOptions Options(Invocation call) => ReadOption.Fill<ReadOptions>(option => _values[option](call));

    public YieldSelection Selection(Invocation call) => ReadOption.Fill<YieldSelection>(option => _values[option](call));

    /// <returns>What finds the option's value in a call; null if it is not given.</returns>
    private static Func<Invocation, object?> Add(Command command, ReadOption option)
    {
        var (flag, declared) = (option.Flag, option.Declared);
        return option.Form switch
        {
            OptionForm.Flag => Bind(OptionKinds.Flag(flag, declared.Help), isSet => isSet ? true : null),
            OptionForm.Choice => Bind(OptionKinds.Word(flag, option.Choices, declared.Help), option.Choice),
            OptionForm.Integer => Bind(OptionKinds.Integer(flag, declared.Least, declared.Most, declared.Help), number => number),
            OptionForm.Month => Bind(OptionKinds.Month(flag, declared.Help), month => month),
            OptionForm.MonthOrDay => Bind(OptionKinds.MonthOrDay(flag, declared.Help), end => end),
            OptionForm.Text => Bind(OptionKinds.Text(flag, declared.Sample, declared.Help), text => text),
            OptionForm.Numbers => Bind(
                OptionKinds.Numbers(flag, declared.Sample, declared.Least, declared.Most, declared.Help),
                numbers => numbers
            ),
            OptionForm.Texts => Bind(List(), texts => texts),
            OptionForm.Headings => Bind(List(), Headings),
            OptionForm.Rules => Bind(List(), texts => Array.ConvertAll(texts, Rule)),
            _ => throw new UnreachableException(),
        };

        Func<Invocation, object?> Bind<T>(Option<T> parsed, Func<T, object?> convert)
        {
            command.Options.Add(parsed);
            return call => call.Get(parsed) is { } value and not Array { Length: 0 } ? convert(value) : null;
        }

        Option<string[]> List() => OptionKinds.List(flag, declared.Sample, declared.Help);

        string[] Headings(string[] texts) =>
            texts.Length == 3
                ? texts
                : throw new RefusedException($"{flag} needs three headings between commas: of the dates, the maturities and the yields.");

        MaturityRule Rule(string text) =>
            MaturityRule.Parse(text) ?? throw new RefusedException($"{flag} needs {MaturityRule.Forms}, not {Sheet.Quote(text)}.");
    }
}
