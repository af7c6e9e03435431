using Grid.Client.Data;
using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Description;
using Grid.Numerics.Estimation;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Comparison;

/// <summary>Finds a run's figure for each published cell whose model and horizon it has.</summary>
internal sealed class Comparer(RunQuery query)
{
    private const string OtherSample = "The run's data, sample or first origin are not those of the bundled study.";
    private const string LostLookAhead = "The run turns off a look-ahead that the paper's figures need.";
    private const string Changed = "The run changes the study with --set, so what is known of the bundled study may not apply.";
    private const string Unknown = "The cause is unknown.";

    private readonly RunDefinition _definition = query.Definition;
    private readonly bool _changed = KeySetting.RecordedIn(query.Definition.StudyText).Length > 0;
    private readonly Dictionary<Period, ILookup<(string, int, double?), AccuracyCell>> _tables = [];
    private readonly Dictionary<string, InSampleFit> _fits = [];

    public async Task<ComparedCell[]> CompareAsync()
    {
        var paper = _definition.Study.Published
            ?? throw new RefusedException(
                $"Study '{_definition.Study.Name}' replicates no paper, so there is nothing to compare with. These do: "
                    + $"{string.Join(", ", PublishedCell.Papers)}."
            );
        var (original, compared) = (StudyFile.Load(paper), new List<ComparedCell>());
        var sameData = HasDataOf(original);
        foreach (var cell in PublishedCell.Of(paper))
        {
            if (ModelOf(cell) is { } model)
            {
                var percent = cell.Horizon is null
                    ? await InSampleAsync(model, cell)
                    : await OutOfSampleAsync(cell, original.Study.Benchmark);
                var value = cell.Statistic.EndsWith("_bp", StringComparison.Ordinal) ? 100 * percent : percent;
                compared.Add(sameData ? Judge(cell, value, original.Study) : new(cell, value, Verdict.OtherData, OtherSample));
            }
        }

        return [.. compared];
    }

    /// <summary>The run's name for a cell's model, or null if the run or the query leaves the cell out.</summary>
    private string? ModelOf(PublishedCell cell)
    {
        var study = _definition.Study;
        if (cell.Horizon is { } horizon)
        {
            return study.Names().Contains(cell.Model) && study.Horizons.Contains(horizon) && query.Wants(cell.Model, horizon)
                ? cell.Model
                : null;
        }

        // The papers' in-sample tables name a curve without dynamics, which have no bearing on its fit.
        var model = study.Names().FirstOrDefault(name => name == cell.Model || name == $"{cell.Model}-AR");
        return model is not null && query.Wants(model) && query.Horizons.Length == 0 ? model : null;
    }

    private ComparedCell Judge(PublishedCell cell, double value, Study original)
    {
        var known = KnownDifference.Of(original.Published!, cell);
        if (known is { Cause: Cause.OtherData })
        {
            return new(cell, value, Verdict.OtherData, known.Reason);
        }

        var verdict = cell.Judge(value);
        if (verdict == Verdict.Matches)
        {
            return new(cell, value, verdict, null);
        }

        if (original.LookAheadOf(cell.Model).Except(_definition.Study.LookAheadOf(cell.Model)).Any())
        {
            return new(cell, value, verdict, LostLookAhead, Cause.Explained);
        }

        return _changed
            ? new(cell, value, verdict, Changed, Cause.Unexplained)
            : new(cell, value, verdict, known?.Reason ?? Unknown, known?.Cause ?? Cause.Unexplained);
    }

    private bool HasDataOf(StudyFile original) =>
        _definition
            .Sources.Select(source => source.Sha256)
            .SequenceEqual(
                original
                    .YieldFiles.Append(_definition.Macro is null ? null : original.MacroFile)
                    .OfType<string>()
                    .Select(file => DataSet.Named(file)!.Sha256)
            )
        && _definition.Study.FirstOrigin == original.FirstOrigin
        && (_definition.Yields.First, _definition.Yields.Last) == (original.Selection.From, original.Selection.To?.Month)
        && _definition.Yields.Maturities.SequenceEqual(original.Selection.Maturities!);

    private async Task<double> OutOfSampleAsync(PublishedCell cell, string benchmark)
    {
        if (!_tables.TryGetValue(cell.Period, out var table))
        {
            var horizons = await query.AccuracyAsync(new([], cell.Period, query.Benchmark(benchmark)));
            _tables[cell.Period] = table = horizons
                .SelectMany(horizon => horizon.Cells)
                .ToLookup(own => (own.Model, own.Horizon, own.Maturity));
        }

        return table[(cell.Model, cell.Horizon!.Value, cell.Months)]
            .Select(own => cell.IsRatio ? own.Ratio : own.Rmspe)
            .FirstOrDefault(double.NaN);
    }

    private async Task<double> InSampleAsync(string model, PublishedCell cell)
    {
        var fit = _fits.GetValueOrDefault(model)
            ?? (_fits[model] = await query.AskAsync(grain => grain.InSampleAsync(new(model, _definition.Yields.Last))));
        return cell.Months is not { } months ? fit.Fit.LogLikelihood
            : fit.Residuals is { } residuals && Array.IndexOf(residuals.Maturities, months) is >= 0 and var i
                ? SummaryViews
                    .Statistics(SeriesSummary.Of(residuals.Column(i)))
                    .First(statistic => statistic.Name == cell.Statistic.Split('_')[1])
                    .Value
            : double.NaN;
    }
}
