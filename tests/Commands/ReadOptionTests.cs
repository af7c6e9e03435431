using System.CommandLine;
using CsCheck;
using Grid.Client.Commands;
using Grid.Client.Reading;
using Grid.Client.Studies;
using Grid.Grains.Contracts;

namespace Grid.Tests.Commands;

/// <summary>What follows from the declaration of each reading option.</summary>
public sealed class ReadOptionTests
{
    private static readonly string[] Pieces = ["a", " ", "\"", "'", "\\", "\n", "\r", "\t", "#", "=", "\u00A0", "\u202E", "\u007F", "😀"];

    public static TheoryData<string> Keys => [.. ReadOption.All.Select(option => option.Key)];

    [Theory]
    [MemberData(nameof(Keys))]
    public void A_flag_and_its_key_give_the_same_value_which_is_written_as_it_was_read(string key)
    {
        var option = ReadOption.All.Single(option => option.Key == key);
        Assert.All(Examples(option), example =>
        {
            var line = $"{key} = {example.Toml}";
            var file = Study(line);
            Assert.Equal([line], Lines(file.Selection, file.Reading));
            Assert.Equal([line], Lines(Parse([option.Flag, .. example.Typed is null ? [] : new[] { example.Typed }])));
        });
    }

    [Fact]
    public void A_number_or_word_out_of_range_is_refused_as_a_flag_and_as_a_key() =>
        Assert.All(ReadOption.All.Where(option => option.Form is OptionForm.Integer or OptionForm.Numbers or OptionForm.Choice), option =>
            Assert.All([option.Declared.Least - 1, option.Declared.Most + 1], value =>
            {
                Assert.StartsWith($"{option.Flag} needs", Assert.Throws<RefusedException>(() => Parse([option.Flag, $"{value}"])).Message);
                Assert.Contains($"line 3: '{option.Key}'", Assert.Throws<RefusedException>(() => Study($"{option.Key} = {value}")).Message);
            })
        );

    [Fact]
    public void A_flag_overrides_its_key_alone_and_its_rules_go_first()
    {
        var file = Study("units = 'decimal'\nzeros = 'keep'\nmaturity_of = 'B=2Y'");
        var flags = Study("units = 'percent'\nmaturity_of = 'A=1Y'");
        Assert.Equal(
            ["units = \"percent\"", "maturity_of = [\"A=1Y\", \"B=2Y\"]", "zeros = \"keep\""],
            Lines(ReadOption.Over(flags.Reading, file.Reading))
        );
    }

    [Fact]
    public void Any_text_is_written_so_that_it_reads_back() =>
        Gen.Int[0, Pieces.Length - 1]
            .Select(at => Pieces[at])
            .Array[0, 8]
            .Select(string.Concat)
            .Holds(text => Assert.Equal(text, Study($"sheet = {TomlText.Value(text)}".Replace('\u00A0', ' ')).Reading.Sheet), cases: 200);

    private static IEnumerable<(string? Typed, string Toml)> Examples(ReadOption option) =>
        option.Form switch
        {
            OptionForm.Flag => [(null, "true")],
            OptionForm.Choice => option.Choices.Select(choice => ((string?)choice.ToUpperInvariant(), $"\"{choice}\"")),
            OptionForm.Integer => new[] { option.Declared.Least, option.Declared.Most }.Select(end => ((string?)$"{end}", $"{end}")),
            OptionForm.Month => [("1999-12", "\"1999-12\"")],
            OptionForm.MonthOrDay => [("1999-12", "\"1999-12\""), ("1999-12-09", "\"1999-12-09\"")],
            OptionForm.Text => [("a, b", "\"a, b\"")],
            OptionForm.Numbers => [("0.23,3..5", "[0.23, 3, 4, 5]")],
            _ => [("a=1Y,b=2Y,c=3Y", "[\"a=1Y\", \"b=2Y\", \"c=3Y\"]")],
        };

    private static string[] Lines(params object[] holders) =>
        [.. ReadOption.Written(holders).Select(entry => $"{entry.Option.Key} = {TomlText.Value(entry.Value)}")];

    private static StudyFile Study(string keys) => StudyReader.Read("s", "s.toml", "", $"model = [{{ name = 'DNS' }}]\n[yields]\n{keys}");

    private static object[] Parse(string[] arguments)
    {
        var command = new Command("test");
        var reading = new ReadingOptions(command);
        var parsed = command.Parse(arguments);
        var call = new Invocation(new(new(TextWriter.Null, TextWriter.Null, _ => null)), parsed, default);
        return parsed.Errors is [var error, ..]
            ? throw new RefusedException(error.Message)
            : [reading.Selection(call), reading.Options(call)];
    }
}
