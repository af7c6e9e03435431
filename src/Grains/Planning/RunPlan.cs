using Grid.Grains.Contracts;
using Grid.Numerics.Combinations;
using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;
using Grid.Numerics.Studies;

namespace Grid.Grains.Planning;

/// <summary>A definition expanded into its tasks. Every silo derives the same plan, so an order need only name the definition.</summary>
internal sealed class RunPlan
{
    private readonly ResultKeys _keys;
    private readonly List<PlannedTask> _tasks = [];
    private readonly Dictionary<string, PlannedTask> _byKey = [];
    private readonly Dictionary<FitTask, PlannedFit> _fits = [];
    private NullEconomy? _economy;

    public RunPlan(string definitionKey, RunDefinition definition)
    {
        Definition = definition;
        (Windows, Actual) = (definition.Windows(), definition.Actual());
        _keys = new(Study, Windows, definition.NumericsVersion);
        var fits = Study.Models.SelectMany(model => model.Spec.Projection == Projection.Direct ? Study.Horizons : [0], AddFits).ToArray();
        var forecasts = Study.Models.SelectMany(_ => Study.Horizons, AddForecasts).ToArray();
        var combinations = Study
            .Combinations.SelectMany(_ => Study.Horizons, (spec, horizon) => AddCombination(spec, horizon, forecasts))
            .ToArray();
        Manifest = new(
            definitionKey,
            fits,
            forecasts,
            combinations,
            Study.Replications == 0 ? [] : AddReplications(forecasts, combinations)
        );
    }

    public RunDefinition Definition { get; }

    public Study Study => Definition.Study;

    public StudyWindows Windows { get; }

    public YieldPanel Actual { get; }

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

        // Anchors come first: the other windows wait for them.
        foreach (var task in tasks.OrderBy(task => task.Anchor(Definition.Yields.First) is not null))
        {
            AddFit(task).InStudy = true;
        }

        return new(model.Name, horizon, Study.FirstOrigin, [.. tasks.Select(task => _fits[task].Key)]);
    }

    private PlannedFit AddFit(FitTask task)
    {
        if (_fits.TryGetValue(task, out var known))
        {
            return known;
        }

        var needs = Array.ConvertAll(task.Needs(Definition.Yields.First), PlannedTask (need) => AddFit(need));
        var name = Array.Find(Study.Models, model => model.Spec == task.Spec)?.Name ?? task.Spec.FitSettings();
        return _fits[task] = Add(new PlannedFit(_keys.Fit(task, needs), name, task, task.Anchor(Definition.Yields.First) is null, needs));
    }

    private SeriesKeys AddForecasts(NamedModel model, int horizon)
    {
        var forecaster = new Forecaster(model.Spec, Definition.Yields.Maturities, Actual.Maturities);
        var keys = Study
            .Origins(Definition.Yields.Period, horizon)
            .Months()
            .Select(origin => _fits[FitTask.For(model.Spec, origin, horizon)])
            .Select(fit => Add(new PlannedForecast(_keys.Forecast(model.Spec, horizon, fit), model.Name, forecaster, horizon, fit)).Key);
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

    private string[] AddReplications(SeriesKeys[] forecasts, CombinationKey[] combinations)
    {
        var (names, nullFit) = (Study.Bootstrapped().Names().ToHashSet(), AddFit(new(NullModel, Definition.Yields.Last)));
        var results = forecasts
            .Where(series => names.Contains(series.Model))
            .SelectMany(series => series.Keys)
            .Concat(combinations.Where(combined => names.Contains(combined.Combination)).Select(combined => combined.Key));
        var cost = _fits.Values.Sum(fit => fit.Cost);
        return [.. _keys.Replications(results, nullFit).Select((key, index) => Add(new PlannedReplication(key, index, cost, nullFit)).Key)];
    }

    /// <summary>Two models with the same settings share their tasks.</summary>
    private TTask Add<TTask>(TTask task)
        where TTask : PlannedTask
    {
        if (_byKey.TryAdd(task.Key, task))
        {
            _tasks.Add(task);
        }

        return (TTask)_byKey[task.Key];
    }
}
