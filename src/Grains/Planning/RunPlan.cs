using System.Runtime.InteropServices;
using Grid.Grains.Contracts;
using Grid.Numerics.Combinations;
using Grid.Numerics.Estimation;
using Grid.Numerics.Models;
using Grid.Numerics.Simulation;
using Grid.Numerics.Studies;

namespace Grid.Grains.Planning;

/// <summary>A definition expanded into its tasks. Every silo derives the same plan, so an order need only name the definition.</summary>
internal sealed class RunPlan
{
    private readonly ResultKeys _keys;
    private readonly List<PlannedTask> _tasks = [];
    private readonly Dictionary<string, PlannedTask> _byKey = [];
    private readonly Dictionary<ModelSpec, ModelFits> _models = [];
    private NullEconomy? _economy;

    public RunPlan(string definitionKey, RunDefinition definition)
    {
        Definition = definition;
        Windows = definition.Windows();
        Steps = new(Study, definition.Yields);
        _keys = new(Study, Windows, definition.NumericsVersion);
        var fits = Study.Models.SelectMany(model => model.Spec.FitsEachHorizon() ? Study.Horizons : [0], AddFits).ToArray();
        var forecasts = Study.Models.SelectMany(_ => Study.Horizons, AddForecasts).ToArray();
        var combinations = Study
            .Combinations.SelectMany(_ => Study.Horizons, (spec, horizon) => AddCombination(spec, horizon, forecasts))
            .ToArray();
        Manifest = new(definitionKey, fits, forecasts, combinations, Study.Replications == 0 ? [] : AddReplications());
    }

    public RunDefinition Definition { get; }

    public Study Study => Definition.Study;

    public StudyWindows Windows { get; }

    public ForecastSteps Steps { get; }

    public RunManifest Manifest { get; }

    /// <summary>Each after those that it needs, and model by model, so that fits of one shape are in flight together.</summary>
    public IReadOnlyList<PlannedTask> Tasks => _tasks;

    public PlannedTask this[string key] => _byKey[key];

    private ModelSpec NullModel => Study.Models.First(model => model.Name == Study.Benchmark).Spec with { Window = null };

    /// <summary>What all replications simulate from, made once from the benchmark's fit on the whole sample.</summary>
    public NullEconomy Economy(ModelFit nullFit) =>
        LazyInitializer.EnsureInitialized(ref _economy, () => new(NullModel, Definition.Yields, nullFit, Study.Seed));

    private FitKeys AddFits(NamedModel model, int horizon)
    {
        var tasks = Study
            .Origins(Definition.Yields.Period, Math.Max(horizon, Study.Horizons.Min()))
            .Months()
            .Select(end => new FitTask(model.Spec, end, horizon))
            .ToArray();
        var fits = FitsOf(model.Spec);

        // Anchors come first: the other windows wait for them.
        foreach (var task in tasks.OrderBy(task => task.Anchor(Definition.Yields.First) is not null))
        {
            AddFit(task, fits).InStudy = true;
        }

        return new(model.Name, horizon, Study.FirstOrigin, [.. tasks.Select(task => AddFit(task, fits).Key)]);
    }

    private ModelFits FitsOf(ModelSpec spec) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_models, spec, out _) ??= new(
            Array.Find(Study.Models, model => model.Spec == spec)?.Name ?? spec.FitSettings(),
            spec.FitSettings(),
            spec.RelativeCost(),
            []
        );

    private PlannedFit AddFit(FitTask task) => AddFit(task, FitsOf(task.Spec));

    private PlannedFit AddFit(FitTask task, ModelFits model)
    {
        if (model.Planned.TryGetValue((task.WindowEnd.Index, task.Horizon), out var known))
        {
            return known;
        }

        var needs = Array.ConvertAll(task.Needs(Definition.Yields.First), PlannedTask (need) => AddFit(need));
        var searches = task.Anchor(Definition.Yields.First) is null;
        return model.Planned[(task.WindowEnd.Index, task.Horizon)] = Add(
            new PlannedFit(_keys.Fit(task, model.Settings, needs), model.Name, task, searches, model.Cost, needs)
        );
    }

    private SeriesKeys AddForecasts(NamedModel model, int horizon)
    {
        var (fits, keyOf) = (FitsOf(model.Spec), _keys.Forecasts(model.Spec, horizon));
        var keys = Study
            .Origins(Definition.Yields.Period, horizon)
            .Months()
            .Select(origin => AddFit(FitTask.For(model.Spec, origin, horizon), fits))
            .Select(fit => Add(new PlannedForecast(keyOf(fit), model, horizon, fit)).Key);
        return new(model.Name, horizon, Study.FirstOrigin, [.. keys]);
    }

    private CombinationKey AddCombination(CombinationSpec spec, int horizon, SeriesKeys[] forecasts)
    {
        var needs = spec
            .Members.SelectMany(member => forecasts.First(series => series.Model == member && series.Horizon == horizon).Keys)
            .Select(key => _byKey[key])
            .ToArray();
        return new(spec.Name, horizon, Add(new PlannedCombination(_keys.Combination(spec, needs), spec, horizon, needs)).Key);
    }

    private string[] AddReplications()
    {
        var nullFit = AddFit(new(NullModel, Definition.Yields.Last));
        var cost = _tasks.OfType<PlannedFit>().Sum(fit => fit.Cost);
        return [.. _keys.Replications(nullFit).Select((key, index) => Add(new PlannedReplication(key, index, cost, nullFit)).Key)];
    }

    /// <summary>Two models with the same settings share their tasks.</summary>
    private TTask Add<TTask>(TTask task)
        where TTask : PlannedTask
    {
        if (!_byKey.TryAdd(task.Key, task))
        {
            return (TTask)_byKey[task.Key];
        }

        task.Position = _tasks.Count;
        _tasks.Add(task);
        return task;
    }

    /// <summary>One model's fits by window end and horizon. Its settings are many, so they are compared and spelled out once.</summary>
    private sealed record ModelFits(string Name, string Settings, double Cost, Dictionary<(int End, int Horizon), PlannedFit> Planned);
}
