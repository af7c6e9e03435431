using Grid.Numerics.Evaluation;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;

namespace Grid.Numerics.Studies;

/// <summary>Gathers replications into p-values: the share of simulated RMSPE ratios at or below the observed one.</summary>
public sealed class BootstrapTally
{
    private readonly (AccuracyCell Cell, int Position)[] _observed;
    private readonly int[] _counts;
    private readonly int[] _atOrBelow;

    /// <param name="period">One of the study's <see cref="Study.Periods"/>.</param>
    /// <param name="observed">The real table of one horizon over that period.</param>
    public BootstrapTally(Study study, Period? period, AccuracyTable observed)
    {
        var (names, rows) = (study.Bootstrapped().Names().ToArray(), observed.Cells.ToLookup(cell => cell.Model));
        var table =
            Array.IndexOf(study.Periods(), period) * study.Horizons.Length + Array.IndexOf(study.Horizons, observed.Cells[0].Horizon);
        _observed =
        [
            .. from name in names.Index()
            where name.Item != study.Benchmark
            from cell in rows[name.Item].Index()
            select (cell.Item, (table * names.Length + name.Index) * rows[name.Item].Count() + cell.Index),
        ];
        (_counts, _atOrBelow) = (new int[_observed.Length], new int[_observed.Length]);
    }

    public IEnumerable<TestCell> Cells =>
        _observed.Select(
            (entry, k) =>
                new TestCell(
                    AccuracyTest.Bootstrap,
                    entry.Cell.Model,
                    entry.Cell.Horizon,
                    entry.Cell.Maturity,
                    _counts[k],
                    _counts[k] == 0 || double.IsNaN(entry.Cell.Ratio)
                        ? TestOutcome.None("no ratio")
                        : new(entry.Cell.Ratio, (double)_atOrBelow[k] / _counts[k])
                )
        );

    public void Add(Replication replication)
    {
        foreach (var (k, (cell, position)) in _observed.Index())
        {
            _counts[k] += double.IsNaN(replication.Ratios[position]) ? 0 : 1;
            _atOrBelow[k] += replication.Ratios[position] <= cell.Ratio ? 1 : 0;
        }
    }
}
