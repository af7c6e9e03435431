namespace Grid.Tests.Cluster;

public sealed class LocalSiloTests
{
    [Fact]
    public async Task A_local_run_holds_no_network_socket()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's /proc.");
        using var workspace = new Workspace();
        var study = workspace.Write("small.toml", Samples.SmallStudy);
        using var child = ChildProcess.Grid(workspace, "run", study, "--bootstrap", "5000", "--threads", "1");
        await child.SaysAsync("Run small:");
        var open = new DirectoryInfo($"/proc/{child.Process.Id}/fd").GetFileSystemInfos().Select(file => file.LinkTarget).ToArray();
        var sockets = Directory
            .GetFiles("/proc/net", "tcp*")
            .SelectMany(table => File.ReadLines(table).Skip(1))
            .Select(line => $"socket:[{line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[9]}]");
        Assert.Contains(open, target => Path.GetFileName(target) == "grid.db");
        Assert.Empty(open.Intersect(sockets));
    }
}
