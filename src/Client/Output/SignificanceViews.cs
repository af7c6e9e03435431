using System.Globalization;
using Grid.Grains.Contracts;
using Grid.Numerics.Joint;
using Grid.Numerics.Significance;

namespace Grid.Client.Output;

/// <summary>Tests of accuracy, each with its convention.</summary>
internal sealed class SignificanceViews(RunDefinition definition, TestQuery query, TestListing listing)
{
    private const string Uncorrected =
        "The study's convention has no small-sample correction, and can reject too often: compare `grid tests --defaults`.";

    private readonly Caveats _caveats = new(definition);
    private readonly string _benchmark = query.Table.Benchmark ?? definition.Study.Benchmark;

    /// <summary>What the traces stand for, if not the whole curve.</summary>
    public Quantity? Quantity { get; init; }

    /// <summary>If given, the tests are of this event's probabilities.</summary>
    public Threshold? Threshold { get; init; }

    /// <summary>What the tests hold the models against.</summary>
    private string Rival => definition.IsUnfair(_benchmark) ? $"{Caveats.FairBenchmark} (not {_benchmark})" : _benchmark;

    public Listing Long(IReadOnlyCollection<TestCell> cells) =>
        new(
            ["test", "model", "horizon", "maturity", "statistic", "p_value", "count", "remark", "note"],
            cells.Select(cell =>
                new object?[]
                {
                    Words.Of(cell.Test),
                    cell.Model,
                    cell.Horizon,
                    Listing.Maturity(cell.Maturity),
                    cell.Outcome.Statistic,
                    cell.Outcome.PValue,
                    cell.Count,
                    cell.Outcome.Remark,
                    _caveats.Of(cell.Model),
                }
            )
        )
        {
            Notes =
            [
                .. cells.Select(cell => cell.Test).Distinct().Select(Convention).Select(Note.Routine),
                .. OfEvent().Select(Note.Routine),
                .. _caveats.Sentences(cells.Select(cell => cell.Model)),
            ],
        };

    /// <summary>The p-values by model and maturity, in one table per test and horizon.</summary>
    public IEnumerable<Listing> Wide(IReadOnlyCollection<TestCell> cells)
    {
        var tables = cells.GroupBy(cell => (cell.Test, cell.Horizon)).ToArray();
        foreach (var table in tables)
        {
            var (test, horizon) = table.Key;
            List<Note> notes = [.. Remarks(table)];
            if (table == tables.Last(other => other.Key.Test == test))
            {
                notes.AddRange(Convention(test), Marks(test));
            }

            if (table == tables[^1])
            {
                notes.AddRange([.. OfEvent(), .. QuantityNotes.Sentences(Quantity is null ? [] : [Quantity], definition)]);
                notes.AddRange(_caveats.Sentences(cells.Select(cell => cell.Model)));
            }

            var maturities = table.Select(cell => cell.Maturity).Distinct().Order().ToArray();
            object?[] Row(IGrouping<string, TestCell> row) =>
                [row.Key, .. maturities.Select(maturity => Show(row.FirstOrDefault(cell => cell.Maturity == maturity)))];
            var headings = Quantity is null ? maturities.Select(Listing.Heading) : [QuantityNotes.Title(Quantity)];
            yield return new(["model", .. headings], table.GroupBy(cell => cell.Model).Select(Row))
            {
                Title = $"{Words.Count(horizon, "month")} ahead: p-values of the {Name(test)}",
                Notes = [.. notes],
                Splits = true,
            };
        }
    }

    public static string Name(AccuracyTest test) =>
        test switch
        {
            AccuracyTest.DieboldMariano => "Diebold-Mariano test",
            AccuracyTest.ClarkWest => "Clark-West test",
            AccuracyTest.RealityCheck => "reality check",
            AccuracyTest.ModelConfidenceSet => "model confidence set",
            _ => "bootstrap test",
        };

    /// <summary>What a test's marks mean, and where the sample is too short for any.</summary>
    public string Legend(AccuracyTest test)
    {
        var untested = listing
            .Cells.Where(cell => cell.Test == test && cell.Count > 0 && cell.Outcome.Needed > 0)
            .GroupBy(cell => cell.Horizon)
            .Select(horizon => $"{horizon.Max(cell => cell.Outcome.Needed)} forecasts at horizon {horizon.Key}")
            .ToArray();
        var tooShort = untested.Length == 0 ? "" : $" Cells with too few forecasts are not tested: it takes {string.Join(", ", untested)}.";
        var liberal = query.Settings.SmallSample || test == AccuracyTest.Bootstrap ? "" : $" {Uncorrected}";
        return Marks(test) + tooShort + liberal;
    }

    private static object? Show(TestCell? cell) =>
        cell?.Outcome switch
        {
            null => null,
            { PValue: double.NaN, Remark: var remark } => remark == TestOutcome.Identical.Remark ? remark : null,
            var outcome => new Rounded(outcome.PValue, 3, cell.Mark() + (outcome.Remark == MeanTest.FellBack ? "b" : "")),
        };

    /// <summary>Why cells are empty or depart from the convention.</summary>
    private static IEnumerable<string> Remarks(IEnumerable<TestCell> cells) =>
        cells
            .Select(cell =>
                cell.Outcome switch
                {
                    { Remark: MeanTest.FellBack } => "b: the autocovariances nearly cancel, so Bartlett weights were used.",
                    { PValue: double.NaN, Remark: var remark } when remark != TestOutcome.Identical.Remark => $"No p-value: {remark}.",
                    _ => null,
                }
            )
            .OfType<string>()
            .Distinct();

    private IEnumerable<string> OfEvent() =>
        Threshold is null
            ? []
            :
            [
                $"The errors are those of the probability of an outcome {QuantityNotes.Event(Threshold)}, so the tests are of Brier scores."
                    + (definition.Study.Names().Any(definition.Study.IsUnchecked) ? " Forecasts with bands from a file are left out." : ""),
            ];

    private string Marks(AccuracyTest test) =>
        test switch
        {
            AccuracyTest.ModelConfidenceSet => "** in the 75% model confidence set, * only in the 90% set.",
            AccuracyTest.ClarkWest => $"*, ** and ***: predicts the errors of {Rival} at 10%, 5% and 1% by the {Name(test)}.",
            _ => $"*, ** and ***: better than {Rival} at 10%, 5% and 1% by the {Name(test)}.",
        };

    private string Convention(AccuracyTest test) =>
        test switch
        {
            AccuracyTest.DieboldMariano =>
                $"Diebold-Mariano: two-sided, on squared errors, negative when the model beats {Rival}; {Variance(test)}",
            AccuracyTest.ClarkWest =>
                $"Clark-West: one-sided, for models that nest {Rival}. It allows for the noise of their estimates, so it can reject "
                    + $"where the RMSPE is the higher; {Variance(test)}",
            AccuracyTest.RealityCheck => $"Reality check against {Rival}: unstudentised; {Resampling(test)}",
            AccuracyTest.ModelConfidenceSet =>
                $"Model confidence set: {Words.Of(query.Settings.SetStatistic)} statistic, on the forecasts that all models share; "
                    + Resampling(test),
            _ => Replications(),
        };

    private string Variance(AccuracyTest test)
    {
        var settings = query.Settings;
        var lags = settings.Lags?.ToString(CultureInfo.InvariantCulture)
            ?? (settings.WidensKernel(test) ? "max(h, 1.3 sqrt n) - 1" : "h - 1");
        var law = settings.SmallSample
            ? "Student's t with small-sample scale and degrees of freedom."
            : $"the Harvey-Leybourne-Newbold correction, Student's t. {Uncorrected}";
        return $"{Words.Of(settings.Kernel)} kernel with {lags} lags, {law}";
    }

    private string Resampling(AccuracyTest test)
    {
        var settings = query.Settings;
        var block = settings.GivenBlock(test) > 0 ? $"{settings.GivenBlock(test)}" : "max(h, sqrt n)";
        return $"stationary bootstrap with {settings.Draws:N0} draws and mean block {block}, the same for every model"
            + (settings.SmallSample ? ", widened for small samples." : $". {Uncorrected}");
    }

    private string Replications()
    {
        var count = listing.Cells.Where(cell => cell.Test == AccuracyTest.Bootstrap).Select(cell => cell.Count).DefaultIfEmpty().Max();
        var fits = listing.Replicated;
        return $"Bootstrap: the share of {Words.Count(count, "replication")} on yields simulated from {_benchmark} "
            + "whose RMSPE ratio is at or below the observed one. "
            + $"Of their {fits.Fits:N0} fits, {fits.Unconverged:N0} stopped short and {fits.Failed:N0} failed.";
    }
}
