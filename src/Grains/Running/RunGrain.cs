using System.Security.Cryptography;
using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;

namespace Grid.Grains.Running;

internal sealed class RunGrain(RunServices services) : Grain, IRunGrain, IDisposable
{
    /// <summary>How many characters of its name a run keeps when it is set aside, which leaves room for a suffix.</summary>
    private const int LongestStem = 28;

    private readonly StoredRuns _stored = new(services.Store);
    private RunDriver? _driver;
    private (string? Attempt, int Results) _removal;

    private string Name => this.GetPrimaryKeyString();

    private bool IsDriving => _driver is { Completion.IsCompleted: false };

    public async Task<RunProgress> PreviewAsync(RunDefinition definition) =>
        (await BoardAsync(await services.Plans.GetAsync(StoredResult.Of(definition).Key, definition))).Progress;

    public async Task<RunRecord> SubmitAsync(RunDefinition definition, string attempt, string? traceParent, bool replace)
    {
        if (_driver?.Record.Attempt == attempt)
        {
            return _driver.Record;
        }

        var stored = StoredResult.Of(definition);
        var plan = await services.Plans.GetAsync(stored.Key, definition);
        var manifest = StoredResult.Of(plan.Manifest);
        var study = definition.Study;
        await EndAsync(RunState.Running);
        var run = new RunRecord
        {
            Name = Name,
            Attempt = attempt,
            SetAside = replace ? null : await SetAsideAsync(manifest.Key),
            Study = study.Name,
            DefinitionKey = stored.Key,
            ManifestKey = manifest.Key,
            Simulated = definition.Simulated,
            LookAhead = [.. study.Names().SelectMany(study.LookAheadOf).Distinct()],
            Started = DateTime.UtcNow,
            Updated = DateTime.UtcNow,
            Owner = services.Silo.Clustered ? null : RunOwner.ThisProcess(),
            TraceParent = traceParent,
        };

        await Task.WhenAll(services.Store.PutAsync(stored), services.Store.PutAsync(manifest));
        PrepareSilos(stored.Key);

        // Results are claimed before they are looked up, so that removing another run cannot take one that this run counts as cached.
        await services.Store.SaveRunAsync(run, [stored.Key, manifest.Key, .. plan.Tasks.Select(task => task.Key)]);
        return Drive(run, await BoardAsync(plan));
    }

    public async Task<RunRecord> StatusAsync()
    {
        // A local command asks about its own attempt, whatever another process has since stored under the name.
        if (_driver is not null && (IsDriving || !services.Silo.Clustered))
        {
            await (_driver.Record.State == RunState.Running ? Task.CompletedTask : _driver.Completion);
            return _driver.Record;
        }

        return await _stored.StatusAsync(Name);
    }

    public async Task ResumeAsync()
    {
        if (IsDriving || await services.Store.GetRunAsync(Name) is not { State: RunState.Running, Owner: null } run)
        {
            return;
        }

        try
        {
            Drive(run, await BoardAsync(await services.Plans.GetAsync(run.DefinitionKey)));
        }
        catch (RefusedException refusal)
        {
            await services.Store.UpdateRunAsync(run with { State = RunState.Failed, Message = refusal.Message });
        }
    }

    public async Task<RunRecord> StopAsync(RunState state)
    {
        await EndAsync(state);
        return await _stored.StopAsync(await StatusAsync(), state);
    }

    public async Task<int> RemoveAsync(string attempt)
    {
        if (_removal.Attempt != attempt)
        {
            _removal = (attempt, await _stored.RemoveAsync(await StatusAsync()));
            _driver?.Dispose();
            _driver = null;
        }

        return _removal.Results;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        EndAsync(services.Silo.Clustered ? RunState.Running : RunState.Interrupted);

    public void Dispose() => _driver?.Dispose();

    /// <summary>Lets a cluster's unfinished run go on under a new name, which is returned, unless it is the one being submitted.</summary>
    private async Task<string?> SetAsideAsync(string manifestKey)
    {
        var earlier = await services.Store.GetRunAsync(Name);
        if (earlier is not { State: RunState.Running, Owner: null } || earlier.ManifestKey == manifestKey)
        {
            return null;
        }

        var stem = string.Concat(Name.EnumerateRunes().Take(LongestStem));
        var renamed = earlier with { Name = $"{stem}-{RandomNumberGenerator.GetHexString(6, lowercase: true)}", FormerName = Name };
        await services.Store.RenameRunAsync(Name, renamed);

        // The silos' watchdogs wake it within two seconds.
        return renamed.Name;
    }

    /// <summary>A silo that misses this builds the plan with its first task.</summary>
    private void PrepareSilos(string definitionKey)
    {
        foreach (var silo in services.Silo.Clustered ? services.ActiveSilos : [])
        {
            TaskRouter.OnAsync(silo, () => services.Grains.GetGrain<ISiloGrain>(silo.ToParsableString()).PrepareAsync(definitionKey))
                .Ignore();
        }
    }

    private RunRecord Drive(RunRecord run, TaskBoard board)
    {
        _driver?.Dispose();
        _driver = new(run, board, services);
        _driver.Start();

        // Background work does not keep a grain alive.
        DelayDeactivation(TimeSpan.MaxValue);
        _ = ReleaseAsync(_driver);
        return _driver.Record;
    }

    private async Task ReleaseAsync(RunDriver driver)
    {
        await driver.Completion;
        if (driver == _driver)
        {
            DelayDeactivation(TimeSpan.Zero);
        }
    }

    private Task EndAsync(RunState state)
    {
        _driver?.End(state);
        return _driver?.Completion ?? Task.CompletedTask;
    }

    /// <summary>Off the grain's thread, since a sweep's takes seconds.</summary>
    private Task<TaskBoard> BoardAsync(RunPlan plan) =>
        Task.Run(async () => new TaskBoard(plan, await services.Store.FindAsync([.. plan.Tasks.Select(task => task.Key)])));
}
