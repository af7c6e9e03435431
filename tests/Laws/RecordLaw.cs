using System.Net;
using System.Text.RegularExpressions;

namespace Grid.Tests.Laws;

public sealed class RecordLaw
{
    public static TheoryData<int> Seeds => Trial.Seeds(8);

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task The_study_that_a_report_shows_and_the_one_in_its_folder_give_its_tables(int seed)
    {
        var random = new Random(seed);
        using var trial = await RunWithOptionsAsync(random);
        var results = await Trial.ResultsAsync(trial.Workspace);
        var folder = trial.Workspace.PathOf("paper");
        Assert.Equal(0, (await trial.Workspace.GridAsync("report", Trial.Run, "--output", folder)).Code);

        using var beside = new Workspace();
        trial.Data.WriteTo(beside);
        var shown = Regex.Match(File.ReadAllText(Path.Combine(folder, "report.html")), "(?s)<pre>(.*?)</pre>").Groups[1].Value;
        await beside.GridAsync("run", beside.Write("study.toml", WebUtility.HtmlDecode(shown)));
        Assert.Equal(results, await Trial.ResultsAsync(beside));

        using var elsewhere = new Workspace();
        Directory.Move(folder, elsewhere.PathOf("paper"));
        await elsewhere.GridAsync("run", Assert.Single(Directory.GetFiles(elsewhere.Folder, "study.toml", SearchOption.AllDirectories)));
        Assert.Equal(results, await Trial.ResultsAsync(elsewhere));
    }

    private static async Task<Trial> RunWithOptionsAsync(Random random)
    {
        for (var refusals = 0; ; refusals++)
        {
            Assert.InRange(refusals, 0, Trial.MostRefusals);
            var data = UntidyData.DrawShort(random);
            var study = RandomStudy.Draw(random, data);
            var trial = new Trial(data, random.Chance(0.3) ? study.Without(new("", "", "first_origin")) : study);
            if (await trial.RunAsync([.. Options(random, study)]))
            {
                return trial;
            }

            trial.Dispose();
        }
    }

    /// <summary>Some reading options, some other keys by <c>--set</c>, and some of the command's own.</summary>
    private static IEnumerable<string> Options(Random random, RandomStudy study)
    {
        var changed = study
            .WithDrawn(random, study.Keys.Where(key => key.Table == "yields"), 3)
            .WithDrawn(random, study.Keys.Where(key => key.Table != "yields"), 6);
        string[][] own =
        [
            ["--models", string.Join(',', random.Some(study.Study.Names(), 2))],
            ["--first-origin", $"{study.Yields.First + random.Next(38, 48)}"],
            ["--no-look-ahead"],
            ["--bootstrap", study.Study.Replications > 0 ? "2" : "0"],
        ];
        return changed.Values.Except(study.Values).Select(AsOption).Concat(random.Some(own, random.Next(4))).SelectMany(words => words);
    }

    private static string[] AsOption((StudyKey Key, string Value) entry)
    {
        var flag = $"--{entry.Key.Key.Replace('_', '-')}";
        return entry switch
        {
            ({ Table: not "yields" }, _) => ["--set", $"{entry.Key}={entry.Value}"],
            (_, "true") => [flag],
            _ => [flag, Regex.Replace(entry.Value, @"[\[\]"" ]", "")],
        };
    }
}
