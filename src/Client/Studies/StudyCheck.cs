using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Families;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;
using Grid.Numerics.Studies;

namespace Grid.Client.Studies;

/// <summary>Fits a study's calendar to its data, and refuses before any work starts what could not give a table.</summary>
internal static class StudyCheck
{
    public const int ShortestFirstWindow = FirstOrigins.ShortestFirstWindow;

    public static Month DefaultFirstOrigin(YieldPanel yields, int longestHorizon) => FirstOrigins.Usual(yields, longestHorizon);

    public static bool ReadsMacro(NamedModel model) => model.Spec.MacroFactors > 0 || RawSeries(model) is not null;

    public static string MacroModels(Study study) => string.Join(", ", study.Models.Where(ReadsMacro).Select(model => model.Name));

    public static RunDefinition ForRun(StudyFile file, StudyRequest request, RunDefinition definition, Action<Note> note)
    {
        var (study, yields) = (definition.Study, definition.Yields);
        var usable = new Period(yields.First + (ShortestFirstWindow - 1), yields.Last - study.Horizons.Max());
        if (usable.Length < 1)
        {
            throw new RefusedException(
                $"The sample has {yields.Months} months ({yields.First} to {yields.Last}). A study needs {ShortestFirstWindow} for "
                    + $"its first window and {study.Horizons.Max()} more for its longest horizon."
            );
        }

        // A bundled study's calendar gives way to another sample; a month that the user chose does not.
        var origin = request.FirstOrigin ?? file.FirstOrigin;
        if (origin is null || (file.Folder is null && request.FirstOrigin is null && !usable.Contains(origin.Value)))
        {
            origin = DefaultFirstOrigin(yields, study.Horizons.Max());
            study = file.Folder is null ? study with { FirstTarget = null } : study;
            note(Note.Routine($"The first window ends in {origin} (--first-origin)."));
        }

        study = study with { FirstOrigin = origin.Value };
        if (!usable.Contains(study.FirstOrigin))
        {
            throw new RefusedException(
                $"The first origin, {origin}, does not suit yields from {yields.First} to {yields.Last}. "
                    + $"Choose one from {usable.From} to {usable.To} with first_origin or --first-origin."
            );
        }

        if (study.Combinations.FirstOrDefault(combination => study.FirstOrigin + combination.WarmUp > usable.To) is { } late)
        {
            throw new RefusedException(
                $"Combination '{late.Name}' would start in {study.FirstOrigin + late.WarmUp}, "
                    + $"after the last origin of the longest horizon, {usable.To}. Shorten its warm_up, or leave it out with --models."
            );
        }

        if (
            study.FirstTarget > yields.Last
            || (study.Replications > 0 && !NullEconomy.Suits(study.Models.First(model => model.Name == study.Benchmark).Spec))
        )
        {
            throw new RefusedException(
                study.FirstTarget > yields.Last
                    ? $"first_target, {study.FirstTarget}, lies after the last yields, {yields.Last}."
                    : $"The bootstrap cannot run with the benchmark {study.Benchmark}: it simulates from the benchmark, "
                        + "which must be a one-step model with AR factors and no extension, such as DNS."
            );
        }

        if (Array.Find(study.Models, model => model.Spec is { Anchored: true, SeesMonthBeforeTarget: true }) is { } anchored)
        {
            throw new RefusedException(
                $"Model '{anchored.Name}' cannot have anchor = true under the look-ahead {LookAhead.MonthBeforeTarget}: "
                    + "its forecast starts from another month's curve than the one whose error it would carry. "
                    + "Take the anchor out, or pass --no-look-ahead."
            );
        }

        definition = definition with
        {
            Study = study with { Subsamples = Array.FindAll(study.Subsamples, period => period.To > origin && period.From <= yields.Last) },
        };
        CheckSize(definition);
        CheckModels(definition, study.FirstOrigin, yields.Last - study.Horizons.Min());
        return definition;
    }

    /// <summary>A cluster gets a study and its data in one message.</summary>
    public static void ForCluster(RunDefinition definition, int mostBytes = Limits.DefinitionBytes)
    {
        if (Payload.Pack(definition).Length is var bytes && bytes > mostBytes)
        {
            throw new RefusedException(
                $"The study with its data and supplied forecasts has {bytes >> 20} MB, and a cluster takes {mostBytes >> 20} MB. "
                    + "Split it into runs with --models, or run it without --cluster."
            );
        }
    }

    /// <summary>Refuses models that the data cannot support on windows that end from one month to another.</summary>
    public static void CheckModels(RunDefinition definition, Month firstEnd, Month lastEnd)
    {
        var (study, yields) = (definition.Study, definition.Yields);
        if (study.Evaluated?.Months.Intersect(yields.Maturities).Any() == false)
        {
            throw new RefusedException($"The study evaluates the maturities {study.Evaluated}, and the yields have none of them.");
        }

        foreach (var model in study.Models)
        {
            if (model.Spec.Unsuited(yields.Maturities) is { } cause)
            {
                throw new RefusedException($"Model '{model.Name}' cannot be fitted to these yields: {cause}.");
            }
        }

        if (definition.Macro is not { } macro)
        {
            return;
        }

        var names = Array.ConvertAll(macro.Series, series => series.Name);
        if (Array.Find(study.Models, model => RawSeries(model) is { } name && !names.Contains(name)) is { } lacking)
        {
            throw new RefusedException(
                $"Model '{lacking.Name}' needs the series '{RawSeries(lacking)}', which the macro data lack. "
                    + $"Did you mean '{Words.Nearest(RawSeries(lacking)!, names)}'?"
            );
        }

        var windows = definition.Windows();
        var needed = study.Models.Max(model => model.Spec.MacroFactors);
        foreach (
            var period in study
                .Models.Where(model => model.Spec.MacroFactors > 0)
                .SelectMany(_ => new[] { firstEnd, lastEnd }, (model, end) => windows.MacroPeriod(windows.WindowOf(model.Spec, end)))
                .Distinct()
        )
        {
            var complete = windows.MacroIn(period).Count(series => MacroHoles.CanBridge(series, study.Macro.Bridge));
            if (complete < needed || complete < windows.KnownMacro.Count / 5)
            {
                throw new RefusedException(
                    $"The macro data run from {macro.First} to {macro.Last}. After transformations and release lags, "
                        + $"{complete} of their {macro.Series.Length} series are complete from {period.From} to {period.To}: "
                        + $"too few for {MacroModels(study)}. "
                        + (study.Macro.Bridge == 0 ? $"bridge = {MacroSettings.UsualBridge} under [macro] fills short holes. " : "")
                        + "Shorten the sample with --from and --to, pass other data with --macro, or choose other models with --models."
                );
            }
        }
    }

    private static string? RawSeries(NamedModel model) => ModelFamilies.Of(model.Spec).RawSeries(model.Spec);

    private static void CheckSize(RunDefinition definition)
    {
        var study = definition.Study;
        var origins = study.Horizons.Sum(horizon => (long)study.Origins(definition.Yields.Period, horizon).Length);
        var tasks = study.Models.Sum(model =>
            origins
            + (model.Spec.FitsEachHorizon() ? origins : study.Origins(definition.Yields.Period, study.Horizons.Min()).Length)
        );
        var values =
            origins
            * definition.Actual().Maturities.Length
            * (study.Models.Length + study.Combinations.Sum(combination => 1L + combination.Members.Length));
        if (tasks > Limits.Tasks || values > Limits.ForecastValues)
        {
            throw new RefusedException(
                (
                    tasks > Limits.Tasks
                        ? $"The study has {tasks:N0} tasks, and the limit is {Limits.Tasks:N0}."
                        : $"The study has {values:N0} forecasts and weights, and the limit is {Limits.ForecastValues:N0}."
                ) + " Split it into runs with --models, or use fewer horizons or maturities."
            );
        }
    }
}
