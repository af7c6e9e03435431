using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;

namespace Grid.Tests.Commands;

public sealed class SetOptionTests
{
    private const string Study = """
        horizons = [1]
        window = 60
        model = [{ name = "DNS" }, { name = "M-0.5", decay = 0.05 }]
        [yields]
        simulate = true
        """;

    [Theory]
    [InlineData("window=72", "window = 60", "window = 72")]
    [InlineData(" window = ", "window = 60", "")]
    [InlineData("horizons=1,6", "[1]", "[1, 6]")]
    [InlineData("horizons=[3, 12]", "[1]", "[3, 12]")]
    [InlineData("title=Rates, part #2", "window", "title = \"Rates, part #2\"\nwindow")]
    [InlineData("first_target=1994-12", "window", "first_target = \"1994-12\"\nwindow")]
    [InlineData("subsamples=[1995-01:1995-12]", "window", "subsamples = [\"1995-01:1995-12\"]\nwindow")]
    [InlineData("macro.transformation=none", "[yields]", "[macro]\ntransformation = \"none\"\n[yields]")]
    [InlineData("tests.small_sample=false", "[yields]", "[tests]\nsmall_sample = false\n[yields]")]
    [InlineData("model.m-0.5.decay=\"estimated\"", "0.05", "\"estimated\"")]
    [InlineData("model.*.dynamics=var", " }", ", dynamics = \"var\" }")]
    [InlineData("model.NEW.like=DNS", "}]", "}, { name = \"NEW\", like = \"DNS\" }]")]
    [InlineData("combination.C.members=DNS,M-0.5", "[yields]", "[[combination]]\nname = \"C\"\nmembers = [\"DNS\", \"M-0.5\"]\n[yields]")]
    public void A_setting_gives_the_study_that_editing_the_file_would(string setting, string before, string after)
    {
        var changed = Payload.Pack(Read(Study, setting).Study);
        Assert.Equal(Payload.Pack(Read(Study.Replace(before, after, StringComparison.Ordinal)).Study), changed);
        Assert.NotEqual(Payload.Pack(Read(Study).Study), changed);
    }

    [Theory]
    [InlineData("window", "needs KEY=VALUE")]
    [InlineData("seed=1\nwindow=2", "on one line")]
    [InlineData("windw=72", "--set 'windw=72': unknown key 'windw'. Did you mean 'window'?")]
    [InlineData("macr.file=x", "Did you mean 'macro'?")]
    [InlineData("window=5", "--set 'window=5': 'window' must be a number from")]
    [InlineData("window=72 # months", "'window' must be a number")]
    [InlineData("tests.kernel=bartlet", "Did you mean \"bartlett\"?")]
    [InlineData("seed=", "'seed' is not set there")]
    [InlineData("yields=3", "must be a table")]
    [InlineData("model.decay=0.05", "name the model and its key")]
    [InlineData("model.DSN.decay=0.05", "has no model 'DSN'. Did you mean 'DNS'?")]
    [InlineData("model.DNS.filter=unscented", "as --set changes it, line 3: model 'DNS' cannot work")]
    public void A_bad_setting_is_refused_by_name(string setting, string message) =>
        Assert.Contains(message, Assert.Throws<RefusedException>(() => Read(Study, setting)).Message);

    [Fact]
    public void Deep_brackets_are_refused() =>
        Assert.Contains(
            "too many brackets",
            Assert.Throws<RefusedException>(() => Read(Study, "horizons=" + new string('[', 100_000))).Message
        );

    [Fact]
    public async Task A_run_follows_its_settings_and_keeps_them()
    {
        using var workspace = new Workspace();
        string[] settings = ["--set", "horizons=2", "--set", "tests.block=3", "--set", "model.*.estimator=two-step"];
        var rows = await workspace.RowsAsync(["run", workspace.Write("s.toml", Study), .. settings]);
        Assert.All(rows, row => Assert.Equal("2", row["horizon"]));
        Assert.Contains("mean block 3,", (await workspace.GridAsync("tests", "s")).Text.ReplaceLineEndings(" "));
        Assert.Contains("mean block 7,", (await workspace.GridAsync("tests", "s", "--block", "7")).Text.ReplaceLineEndings(" "));
        Assert.Equal(0, (await workspace.GridAsync("report", "s", "--output", workspace.PathOf("s.html"))).Code);
        Assert.Contains("# Changed by --set tests.block=3", File.ReadAllText(workspace.PathOf("s.html")));
    }

    private static StudyFile Read(string text, params string[] settings) =>
        StudyReader.Read("s", "s.toml", "", text, Array.ConvertAll(settings, KeySetting.Parse));
}
