using Grid.Client.Output;
using Grid.Client.Reading;
using Grid.Client.Reading.Yields;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Joint;
using Grid.Numerics.Studies;

namespace Grid.Client.Commands;

/// <summary>A study on the latest quotes, with a first origin for its backtests.</summary>
/// <param name="Names">The forecasts to show, the recommended one first.</param>
/// <param name="Alerts">What must stand with any answer from it.</param>
internal sealed record ForecastStudy(StudyRequest Request, RunDefinition Definition, string[] Names, string[] Alerts)
{
    /// <summary>The path that its forecasts assume, by horizon. Empty unless they are scenarios.</summary>
    public GivenYield[] Given { get; private init; } = [];

    /// <param name="at">The maturities that were asked for, if any.</param>
    /// <param name="pathFile">That of --given.</param>
    public static async Task<ForecastStudy> LoadAsync(Invocation call, StudyRequest request, double[] at, string? pathFile)
    {
        var path = pathFile is null ? null : request.Read(pathFile);
        request = request with { Unfinished = UnfinishedMonth.SetsTheDay };
        var (file, definition) = await call.Loader.LoadAsync(request, withBenchmark: false, call.Cancellation);
        var (study, yields) = (definition.Study, definition.Yields);
        var combinations = study.Combinations.Select(combination => combination.Name).ToArray();
        var otherMaturities = at.Except(definition.Actual().Maturities).Any();
        var names = ModelNames.Each(study, request.Models);
        if (names.Length == 0)
        {
            var first = study.Recommended is { } own && !(otherMaturities && combinations.Contains(own)) ? own : study.Benchmark;
            var variants = study.Sweeps.SelectMany(sweep => sweep.Names());
            names = [.. study.Models.Select(model => model.Name).Except(variants).Prepend(first).Distinct()];
            foreach (var sweep in study.Sweeps)
            {
                call.Terminal.Note($"The variants of sweep {sweep.Name} are forecast only if --models names them.");
            }

            var shown = study.Models.IntersectBy(names, model => model.Name);
            if (path is not null && shown.Where(model => Scenario.Accepts(model.Spec)).ToArray() is [_, ..] withOwnLaw)
            {
                var wanted = names.Where(name => name == study.Recommended || request.Added.Contains(name));
                names = [.. wanted.Union(withOwnLaw.Select(model => model.Name))];
            }
        }

        if (otherMaturities && names.Intersect(combinations).Any())
        {
            throw new RefusedException("A combination has weights only at the data's maturities, so --at can name no others.");
        }

        StudyCheck.CheckModels(definition, yields.Last, yields.Last);
        var firstOrigin = FirstOrigins.OfRecord(file.FirstOrigin, yields, study.Horizons.Max());
        if (firstOrigin != file.FirstOrigin)
        {
            var start = $"The backtests behind records, weights and adaptive bands start in {firstOrigin} (first_origin).";
            call.Terminal.Note(new(start, IsWarning: file.FirstOrigin is not null));
        }

        // A bundled study's calendar gives way to another sample, as in a run.
        var firstTarget = file.Folder is null && firstOrigin != file.FirstOrigin ? null : study.FirstTarget;
        definition = definition with { Study = study with { FirstOrigin = firstOrigin, FirstTarget = firstTarget } };
        string[] alerts = [.. definition.LatestSuspects ?? [], .. DataAge.OfForecast(definition, request.Sample(file))];
        if (path is not null && KindNotes.OfOtherFile("The assumed yields", request.YieldOptions(file)) is { } terms)
        {
            alerts = [.. alerts, terms];
        }

        return new(request, definition, names, alerts)
        {
            Given = path is null ? [] : PathReader.Read(path, yields.Last, request.Reading, call.Terminal.Note),
        };
    }

    /// <summary>For a command that answers by one model.</summary>
    /// <param name="model">Null leaves the choice to the study.</param>
    public static async Task<ForecastStudy> LoadOneAsync(Invocation call, StudyRequest request, string? model, string? pathFile)
    {
        var study = await LoadAsync(call, request.OfOne(model), [], pathFile);
        var used = (study.Definition.Study with { Benchmark = study.Names[0] }).Restrict(study.Names[..1]);
        if (request.Macro is not null && !used.Models.Any(StudyCheck.ReadsMacro))
        {
            call.Terminal.Note($"Warning: --macro has no effect, since {study.Names[0]} reads no macro series. --model chooses another.");
        }

        return study;
    }

    /// <summary>With the forecasts of the caller's functions from every origin, up to a horizon and to the end of a given path.</summary>
    public async Task<ForecastStudy> WithFunctionsAsync(Invocation call, int reach) =>
        this with { Definition = await WithFunctionsAsync(call, Definition, Math.Max(reach, Given.LastOrDefault().Horizon)) };

    public static Task<RunDefinition> WithFunctionsAsync(Invocation call, RunDefinition definition, int reach) =>
        FunctionModels.AttachAsync(definition, call.Caller, definition.Yields.Last, [.. Enumerable.Range(1, reach)], call.Terminal.Note);

    /// <summary>On the given path, if there is one. Null if no model has a forecast, and then the reasons have been said.</summary>
    public async Task<Outlook?> OutlookAsync(Invocation call, OutlookOrder order)
    {
        var work = Given.Length == 0
            ? Outlook.ComputeAsync(Definition, order)
            : ScenarioOutlook.ComputeAsync(Definition, order, Given, call.Terminal.Note);
        var outlook = await work.WaitAsync(call.Cancellation);
        if (!outlook.IsEmpty)
        {
            return outlook;
        }

        call.Terminal.Notes([.. outlook.Warnings.Sentences(outlook.Forecasts)]);
        return null;
    }

    /// <summary>The same study on the quotes up to an earlier date. What there was to say of its files has been said.</summary>
    public async Task<RunDefinition> AsOfAsync(Invocation call, SampleEnd date)
    {
        var latest = Definition.Dates().Dates[^1];
        var request = Request with { Selection = Request.Selection with { To = date } };
        var quiet = new StudyLoader(call.DataFolder, _ => { });
        var (file, earlier) = await quiet.LoadAsync(request, withBenchmark: false, call.Cancellation);
        if (earlier.Dates().Dates[^1] >= latest)
        {
            throw new RefusedException($"--since {date} is not before the latest quotes, of {Words.Date(latest)}.");
        }

        if (Request.YieldOptions(file).Day is { } day && earlier.Dates().Dates[^1] < date.Date)
        {
            call.Terminal.Note($"With day = {day}, --since {date} goes back to the quotes of {Words.Date(earlier.Dates().Dates[^1])}.");
        }

        var (study, yields) = (Definition.Study, earlier.Yields);
        StudyCheck.CheckModels(earlier, yields.Last, yields.Last);
        return earlier with { Study = study with { FirstOrigin = FirstOrigins.OfRecord(study.FirstOrigin, yields, study.Horizons.Max()) } };
    }
}
