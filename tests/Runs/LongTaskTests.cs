using System.Collections.Concurrent;
using System.Reflection;
using Grid.Client.Studies;
using Grid.Grains;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Silo.Hosting;
using Grid.Silo.Stores;

namespace Grid.Tests.Runs;

public sealed class LongTaskTests
{
    [Fact]
    public async Task A_task_of_over_two_minutes_is_computed_once_and_a_repeated_removal_gets_its_answer_again()
    {
        using var workspace = new Workspace();
        var store = DispatchProxy.Create<IResultStore, SlowStore>();
        var slow = (SlowStore)store;
        slow.Real = await ResultStores.OpenAsync(workspace.PathOf("grid.db"));
        await using var silo = await GridConnection.StartLocalAsync(() => Task.FromResult(store), new SiloIdentity("local", 1, false));
        var yields = Samples.Yields(50);
        var study = StudyReader.Read("s", "s.toml", "", "horizons = [1]\nmodel = [{ name = 'AR', curve = 'none' }]").Study;
        var grain = silo.Grains.GetGrain<IRunGrain>("long");
        var definition = new RunDefinition { Study = study with { FirstOrigin = yields.Last - 2 }, Yields = yields };
        await grain.SubmitAsync(definition, "first", null);

        await ChildProcess.UntilAsync(async () => (await grain.StatusAsync()).State != RunState.Running, "the run", seconds: 400);
        var run = await grain.StatusAsync();
        Assert.Equal((RunState.Finished, 0), (run.State, run.Retries));
        Assert.True(run.Updated - run.Started > TimeSpan.FromMinutes(2));
        Assert.Equal(slow.Written.Distinct(), slow.Written);

        Assert.Equal((6, 6), (await grain.RemoveAsync("same"), await grain.RemoveAsync("same")));
        await Assert.ThrowsAsync<RefusedException>(() => grain.RemoveAsync("other"));
    }

    /// <summary>Holds back the first result after the run's definition and manifest.</summary>
#pragma warning disable CA1852 // DispatchProxy derives from it.
    internal class SlowStore : DispatchProxy
#pragma warning restore CA1852
    {
        private int _writes;

        public IResultStore? Real { get; set; }

        public ConcurrentQueue<string> Written { get; } = [];

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) =>
            args is [StoredResult result] ? PutAsync(result) : targetMethod!.Invoke(Real, args);

        private async Task PutAsync(StoredResult result)
        {
            Written.Enqueue(result.Key);
            await Task.Delay(TimeSpan.FromSeconds(Interlocked.Increment(ref _writes) == 3 ? 125 : 0));
            await Real!.PutAsync(result);
        }
    }
}
