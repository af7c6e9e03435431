namespace Grid.Tests.Support;

/// <summary>What some tests need beyond the SDK. Without it they skip, and say why.</summary>
internal static class Needs
{
    public static string RealData()
    {
        var folder = Environment.GetEnvironmentVariable("GRID_DATA") ?? "";
        Assert.SkipUnless(
            File.Exists(Path.Combine(folder, "UnsmFB_70-09.txt")),
            "Needs the papers' data: run `grid data fetch --data DIR` and set GRID_DATA to DIR."
        );
        return folder;
    }

    /// <summary>A file in GRID_DATA that `grid data fetch` does not bring.</summary>
    public static string DataFile(string name)
    {
        var path = Path.Combine(RealData(), name);
        Assert.SkipUnless(File.Exists(path), $"Needs real downloads from publishers: {name} in GRID_DATA, as docs/premia.md says.");
        return path;
    }

    /// <summary>The five files on which the forecast's constants were chosen.</summary>
    public static string[] DevelopmentPanels()
    {
        string[] published = ["LW_monthly.xlsx", "boe-GLC-nominal-month-end-1970-2015.xlsx", "jgbcme_all.csv"];
        string[] fetched = ["UnsmFB_70-09.txt", "FRB_H15.csv"];
        var (data, formats) = (RealData(), PublishersFiles());
        return [.. fetched.Select(name => Path.Combine(data, name)), .. published.Select(name => Path.Combine(formats, name))];
    }

    public static string PublishersFiles()
    {
        var folder = Path.GetFullPath(Path.Combine(RealData(), "..", "formats"));
        Assert.SkipUnless(
            File.Exists(Path.Combine(folder, "expected.csv")),
            "Needs real downloads from publishers, in a folder `formats` beside GRID_DATA."
        );
        return folder;
    }

    public static string Program(string name)
    {
        Assert.SkipWhen(Repository.Program(name) is null, $"Needs `{name}` on the PATH.");
        return Repository.Program(name)!;
    }

    public static void Signals() => Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");

    public static void Postgres() =>
        Assert.SkipWhen(PostgresServer.Programs is null, "Needs PostgreSQL's server programs, initdb and pg_ctl.");

    public static void Cluster()
    {
        Signals();
        Postgres();
        Program("redis-server");
    }

    /// <summary>For tests that download a large package or change the machine's network set-up.</summary>
    public static void Consent(string what) =>
        Assert.SkipUnless(Environment.GetEnvironmentVariable("GRID_TEST_ALL") == "1", $"It {what}. Set GRID_TEST_ALL=1 to allow that.");
}
