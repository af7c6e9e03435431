using System.Text;
using CsCheck;
using Grid.Client;
using Grid.Client.Reading;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Simulation;

namespace Grid.Tests.Reading;

public sealed class HostileInputTests
{
    private static readonly byte[] Workbook = Workbooks.Of(
        ("forward curve", ["date,1Y,5Y,10Y,30Y", "43861,9,9,9,9", "43889,9,9,9,9"]),
        ("spot short end", ["date,1M,2M", "43861,8,8", "43889,8,8"]),
        ("spot curve", ["Made-up yields", "years:,0.25,10", "43861,1.5,2.25", "43889,1.25,2.5"])
    );

    private static readonly string[] Splinters =
    [
        "",
        ",",
        ";",
        "\"",
        "\n",
        "\t",
        " ",
        "-",
        ".",
        "0",
        "99999999999",
        "1e308",
        "NaN",
        "[",
        "]",
        "{",
        "=",
        "'",
        "年",
        "\0",
        "M",
        "/",
        "2020-01",
    ];

    [Fact]
    public void A_workbook_gives_its_widest_spot_sheet() =>
        Assert.Equal([1.5, 2.25, 1.25, 2.5], LayoutTests.Read(Workbook).Values.ToArray());

    [Fact]
    public void Mangled_files_are_read_or_refused_and_never_crash()
    {
        string[] studies = [Samples.SmallStudy, .. StudyFile.BundledNames.Select(StudyFile.BundledText)];
        var (read, refused) = (0, 0);
        Gen.Int.Holds(
            seed =>
            {
                var random = Draws.Stream(seed);
                var (table, workbook) = (
                    Encoding.UTF8.GetBytes(Mangle(LayoutTests.Layouts[random.Next(LayoutTests.Layouts.Length)], random)),
                    (byte[])Workbook.Clone()
                );
                workbook[random.Next(workbook.Length)] = (byte)random.Next(256);
                Action[] readers =
                [
                    () => LayoutTests.Read(table),
                    () => LayoutTests.Read(workbook),
                    () => MacroReader.Read(new("m.csv", table), new(), []),
                    () => StudyReader.Read("s", "s.toml", "", Mangle(studies[random.Next(studies.Length)], random)),
                ];
                foreach (var fault in readers.Select(Record.Exception))
                {
                    (read, refused) = fault switch
                    {
                        null => (read + 1, refused),
                        RefusedException => (read, refused + 1),
                        _ => throw new InvalidOperationException("A reader crashed.", fault),
                    };
                }
            },
            cases: 3000
        );
        Assert.True(Math.Min(read, refused) > 1000);
    }

    [Theory]
    [InlineData("bytes", "limit of 100")]
    [InlineData("rows", "limit of 1,000,000")]
    [InlineData("cells", "limit of 6,000,000")]
    [InlineData("maturities", "limit of 400")]
    [InlineData("workbook", "unpack")]
    [InlineData("gzip", "unpacks to more")]
    [InlineData("zip", "unpacks to more")]
    [InlineData("tasks", "limit is 3,000,000")]
    public async Task Input_past_a_limit_is_refused_within_a_gigabyte(string kind, string words)
    {
        using var workspace = new Workspace();
        var path = workspace.PathOf("big");
        string Row(int cells) => $"2020-01{string.Concat(Enumerable.Repeat(",1.5", cells))}";
        await (
            kind switch
            {
                "bytes" => File.WriteAllBytesAsync(path, new byte[Limits.FileBytes + 1]),
                "rows" => File.WriteAllLinesAsync(path, Enumerable.Repeat(Row(1), Limits.Rows + 1).Prepend("date,3M")),
                "cells" => File.WriteAllLinesAsync(path, Enumerable.Repeat(Row(300), Limits.Cells / 300)),
                "maturities" => File.WriteAllLinesAsync(
                    path,
                    [$"date,{string.Join(',', Enumerable.Range(1, 401).Select(months => $"{months}M"))}", Row(401)]
                ),
                "workbook" => File.WriteAllBytesAsync(path, Workbooks.Of(("bomb", Enumerable.Repeat(new string('x', 1 << 20), 2100)))),
                "gzip" => File.WriteAllBytesAsync(
                    path,
                    [.. Enumerable.Repeat(Archives.Gzip(new byte[1 << 20]), 4000).SelectMany(part => part)]
                ),
                "zip" => File.WriteAllBytesAsync(
                    path,
                    Archives.Zip([.. Enumerable.Range(0, 3).Select(i => ($"{i}.csv", new byte[40 << 20]))])
                ),
                _ => File.WriteAllTextAsync(
                    path += ".toml",
                    $"horizons = [{string.Join(',', Enumerable.Range(1, 120))}]\nyields.simulate = true\nmodel = "
                        + $"[{string.Join(',', Enumerable.Range(0, 300).Select(i => $"{{ name = 'M{i}' }}"))}]"
                ),
            }
        );
        workspace.Variables["DOTNET_GCHeapHardLimit"] = "0x30000000";
        using var child = kind == "tasks" ? ChildProcess.Grid(workspace, "run", path) : ChildProcess.Grid(workspace, "data", "show", path);
        var outcome = await child.EndAsync();
        Assert.Contains(words, outcome.Error);
        Assert.Equal(2, outcome.Code);
    }

    private static string Mangle(string text, Random random)
    {
        for (var edits = 1 + random.Next(3); edits > 0; edits--)
        {
            var at = random.Next(text.Length + 1);
            text = text[..at] + Splinters[random.Next(Splinters.Length)] + text[Math.Min(text.Length, at + random.Next(4))..];
        }

        return text;
    }
}
