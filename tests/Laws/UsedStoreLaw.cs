namespace Grid.Tests.Laws;

public sealed class UsedStoreLaw
{
    private const int Changes = 4;

    public static TheoryData<int> Seeds => Trial.Seeds(10);

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task After_any_change_a_used_store_and_an_empty_one_give_the_same_output(int seed)
    {
        var random = new Random(seed);
        using var used = await Trial.RunAnyAsync(random);
        var data = used.Data;
        for (var (changes, refusals) = (0, 0); changes < Changes;)
        {
            var (before, changed) = (used.Study, random.Chance(0.15) ? WithOtherQuote(random, data) : data);
            used.Study = changed == data ? WithOtherKey(random, before) : before;
            changed.WriteTo(used.Workspace);
            if (!await used.RunAsync())
            {
                used.Study = before;
                Assert.InRange(++refusals, 0, Trial.MostRefusals);
                continue;
            }

            using var empty = new Trial(data = changed, used.Study);
            Assert.True(await empty.RunAsync());
            Assert.Equal(await Trial.ResultsAsync(empty.Workspace), await Trial.ResultsAsync(used.Workspace));
            changes++;
        }
    }

    private static UntidyData WithOtherQuote(Random random, UntidyData data)
    {
        var (month, column) = (random.Next(1, data.Yields.Months - 1), random.Next(data.Yields.Maturities.Length));
        var yields = data.Yields.Map((t, i, yield) => (t, i) != (month, column) ? yield : double.IsNaN(yield) ? 3 : double.NaN);
        return data with { Yields = yields };
    }

    /// <summary>
    /// Each table is as likely as any other, however many keys it has, and so are the keys that change no fit: only a replication's
    /// own key can tell those apart. A key that is set may also be taken out.
    /// </summary>
    private static RandomStudy WithOtherKey(Random random, RandomStudy study)
    {
        while (true)
        {
            StudyKey[] afterFits = [new("", "", "benchmark"), new("combination", "MIX", "floor")];
            var tables = study.Keys.GroupBy(key => key.Table).Select(table => table.ToArray());
            var key = random.Pick(random.Pick([.. tables, afterFits]));
            var changed = study.ValueAt(key) is not null && random.Chance(0.3) ? study.Without(key) : study.WithDrawn(random, [key], 1);
            if (changed.Text != study.Text)
            {
                return changed;
            }
        }
    }
}
