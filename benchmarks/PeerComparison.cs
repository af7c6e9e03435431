using System.Text.Json.Nodes;
using Grid.Client.Comparison;
using Grid.Grains.Contracts;
using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Studies;
using Grid.Tests.Support;

namespace Grid.Benchmarks;

/// <summary>
/// The product's costs in units of U, the CPU time of one warm DNS fit by statsmodels' collapsed filter, measured in the same run.
/// </summary>
internal static class PeerComparison
{
    public static async Task RunAsync()
    {
        var definition = await Thesis.LoadAsync();
        var peer = await PeerAsync();
        var studies = new Dictionary<string, Cost>();
        foreach (var study in PublishedCell.Papers.Append("demo").Except([Thesis.Name]))
        {
            using var workspace = Thesis.Workspace();
            studies[study] = await Meter.OfProcessAsync(ChildProcess.GridProgram, ["run", study], workspace.Variables);
        }

        (studies[Thesis.Name], var replication) = await Thesis.MeasureAsync(ChildProcess.GridProgram);
        peer.AddRange(await PeerAsync());
        var unit = peer.Average(fit => fit.Seconds);

        Console.WriteLine(
            $"U = {unit:F3} s, the mean of {peer.Count} fits; {LaneScheduler.Lanes} lanes, {Environment.ProcessorCount} processors"
        );
        CompareWarmFits(definition, peer, unit);
        foreach (var (study, cost) in studies)
        {
            Console.WriteLine(
                $"{study}: {cost.Cpu / unit:F0} U ({cost.Cpu:F1} s of CPU), {cost.Wall:F1} s, "
                    + $"processors {cost.Cpu / cost.Wall / Environment.ProcessorCount:P0} busy, {cost.PeakBytes >> 20} MB"
            );
        }

        Console.WriteLine(
            $"one replication: {replication.Cpu / unit:F0} U ({replication.Cpu:F1} s of CPU), {replication.PeakBytes >> 20} MB"
        );
    }

    private static async Task<List<(int Months, double Seconds, double LogLikelihood)>> PeerAsync()
    {
        var python = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";
        var outcome = await ChildProcess.RunAsync(
            python,
            Repository.PathOf("benchmarks", "statsmodels_dns.py"),
            Path.Combine(Thesis.DataFolder, "UnsmFB_70-09.txt")
        );
        return
        [
            .. outcome
                .Text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonNode.Parse(line)!)
                .Skip(1)
                .Select(fit => ((int)fit["months"]!, (double)fit["cpu_seconds"]!, (double)fit["log_likelihood"]!)),
        ];
    }

    /// <summary>The peer's own windows, each from the December before, sharing lanes as they do in a run, and then one at a time.</summary>
    private static void CompareWarmFits(
        RunDefinition definition,
        List<(int Months, double Seconds, double LogLikelihood)> peer,
        double unit
    )
    {
        var (windows, scheduler, theirs) = (definition.Windows(), new LaneScheduler(), peer.DistinctBy(fit => fit.Months).ToArray());
        var anchor = Estimator.Fit(new(), windows.For(new(), definition.Study.FirstOrigin).Yields);
        ModelFit[] Fit(IEnumerable<int> lengths)
        {
            var fits = scheduler.Start(lanes =>
                Task.WhenAll(
                    lengths.Select(months =>
                        Estimator.FitAsync(new FitTask(new(), definition.Yields.First + (months - 1)).Pose(windows, [anchor]), lanes)
                    )
                )
            );
            while (scheduler.Step()) { }

            return fits.Result;
        }

        var together = Meter.Fastest(() => Fit(theirs.Select(fit => fit.Months)), 100) / theirs.Length;
        var alone = Meter.Fastest(() => Array.ForEach(theirs, fit => Fit([fit.Months])), 100) / theirs.Length;
        var gains = Fit(theirs.Select(fit => fit.Months)).Zip(theirs, (ours, other) => ours.LogLikelihood - other.LogLikelihood).ToArray();
        Console.WriteLine(
            $"warm DNS fit: {1000 * together:F2} ms, {unit / together:F0} times faster; "
                + $"by itself {1000 * alone:F2} ms, {unit / alone:F0} times"
        );
        Console.WriteLine(
            $"  log likelihood at {theirs[^1].Months} months: {theirs[^1].LogLikelihood + gains[^1]:F4}, "
                + $"statsmodels {theirs[^1].LogLikelihood:F4}; ours less theirs lies from {gains.Min():F4} to {gains.Max():F4}"
        );
    }
}
