using System.IO.Compression;
using CsCheck;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Estimation;
using Grid.Numerics.Optimisation;
using Grid.Silo.Stores;
using MessagePack;
using MessagePack.Resolvers;

namespace Grid.Tests.Stores;

/// <summary>A store of each released format opens whole. Fixtures/README.md says how one is made.</summary>
public sealed class StoredFormatTests
{
    public static TheoryData<int> Formats => [.. Enumerable.Range(1, StoreSchema.Format)];

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Every_query_gives_what_it_gave_when_the_store_was_made(int format)
    {
        using var workspace = new Workspace();
        await ZipFile.ExtractToDirectoryAsync(Repository.PathOf("tests", "Stores", "Fixtures", $"format-{format}.zip"), workspace.Folder);
        var answers = Directory.GetFiles(workspace.Folder, "*.csv");
        Assert.Equal(6, answers.Length);
        foreach (var answer in answers)
        {
            var command = Path.GetFileNameWithoutExtension(answer);
            var (then, now) = (
                CsvRow.Parse(await File.ReadAllTextAsync(answer)),
                await workspace.RowsAsync(command == "runs" ? [command] : [command, "fixture"])
            );
            now.RemoveAll(row => format == 1 && command == "tests" && row["test"] == "clark-west");
            Assert.Equal(then.Count, now.Count);

            // Statistics are computed at each query, and their last digits depend on the processor.
            Assert.All(then, (row, index) =>
                Assert.All(row.Columns.Except(Corrected(command, row)).Where(column => row[column] != now[index][column]), column =>
                    Assert.Equal(row.Number(column), now[index].Number(column), 1e-8)
                )
            );
        }

        Assert.Equal(0, (await workspace.GridAsync("report", "fixture", "--output", workspace.PathOf("report.html"))).Code);

        // Its claims have come through too, since they say what goes with the run.
        await using var store = await ResultStores.OpenAsync(workspace.PathOf("grid.db"));
        var manifest = (await store.ReadAsync<RunManifest>((await store.GetRunAsync("fixture"))!.ManifestKey))[0];
        await store.RemoveRunAsync("fixture");
        Assert.Empty(await store.GetAsync([manifest.DefinitionKey, .. manifest.Forecasts.SelectMany(series => series.Keys)]));
    }

    [Fact]
    public void Records_pack_to_the_bytes_of_the_standard_resolver() =>
        Gen
            .Double.Array[0, 3000]
            .Holds(
                numbers =>
                {
                    var fit = new ModelFit
                    {
                        Status = FitStatus.Stalled,
                        Reason = "é",
                        Summits = [new(numbers, null!)],
                        Outlooks = [null, new(numbers, [], [double.NaN], [-0.0], numbers)],
                    };
                    var payload = Payload.Pack(new FitResult(fit, 1));
                    Assert.Equal(MessagePackSerializer.Serialize(new FitResult(fit, 1), ContractlessStandardResolver.Options), payload);
                    Assert.Equal(numbers, Payload.Unpack<FitResult>(payload).Fit.Summits[0].Parameters);
                },
                cases: 20
            );

    /// <summary>
    /// Tests are not stored, and an old run gets today's small-sample laws. Only the bootstrap's p-values rest on stored results.
    /// </summary>
    private static string[] Corrected(string command, CsvRow row) =>
        command == "tests" && row["test"] != "bootstrap" ? ["statistic", "p_value", "remark"] : [];
}
