using Grid.Numerics.Joint;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Output;

/// <summary>Simulated paths: all of them for programs, and a summary for people.</summary>
/// <param name="outlook">Of one forecast, at the maturities that the study evaluates and at every month.</param>
internal sealed class PathViews(
    Outlook outlook,
    YieldPaths paths,
    Quantity[] quantities,
    OutlookChoice choice,
    int count,
    CancellationToken cancellation
)
{
    /// <summary>A summary keeps its paths in memory, and more would not move its digits.</summary>
    private const int MostSummarised = 100_000;

    private const int MostMaturities = 3;

    private readonly QuantityViews _derived = new(new(outlook), quantities, choice);

    /// <summary>The places of the quantities in a month of a path.</summary>
    private IEnumerable<int> QuantityColumns => Enumerable.Range(outlook.Maturities.Length, quantities.Length);

    /// <inheritdoc cref="YieldPaths.All"/>
    public IEnumerable<double[][]> Paths()
    {
        foreach (var path in paths.All(outlook.Definition.Study.Seed).Take(count))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return path;
        }
    }

    /// <summary>Its rows are drawn as they are written.</summary>
    public Listing Long()
    {
        var columns = Columns(choice.At.Length > 0 ? choice.At : outlook.Maturities);
        var dates = Array.ConvertAll(choice.EveryMonth, month => (object)Target.After(outlook.Definition, month).Date);
        object?[] Row(int path, int step, double[] values) =>
            [path + 1, step + 1, dates[step], .. columns.Select(column => (object)values[column])];
        return new(
            ["path", "horizon", "target_date", .. columns.Select(column => Heading(column, maturity => Listing.Display(maturity)))],
            Paths().SelectMany((path, number) => path.Select((values, step) => Row(number, step, values)))
        )
        {
            Notes = [.. Notes()],
        };
    }

    /// <summary>The records first, so that the paths stay on the screen.</summary>
    public Listing[] Summary()
    {
        var columns = Columns(choice.At.Length > 0 ? choice.At : outlook.Headline(outlook.Maturities, MostMaturities));
        var (taken, targets) = (Math.Min(count, MostSummarised), choice.Targets);
        var draws = Array.ConvertAll(targets, _ => Array.ConvertAll(columns, _ => new double[taken]));
        var crossings = Array.ConvertAll(targets, _ => new int[quantities.Length]);
        foreach (var (number, path) in Paths().Take(taken).Index())
        {
            int[] firstCrossings = [.. quantities.Zip(QuantityColumns, (quantity, column) => FirstCrossing(path, column, quantity))];
            foreach (var (k, month) in targets.Select(target => (int)target.Horizon).Index())
            {
                foreach (var (c, column) in columns.Index())
                {
                    draws[k][c][number] = path[month - 1][column];
                }

                foreach (var (q, first) in firstCrossings.Index())
                {
                    crossings[k][q] += first < month ? 1 : 0;
                }
            }
        }

        var levels = choice.Levels.Length > 0 ? choice.Levels : [90];
        var rows = targets.Zip(draws, (target, own) => (object?[])[.. Dated(target), .. own.Select(values => Spread(values, levels))]);
        var subject = outlook.Forecasts[0].Name + (outlook.Baseline is null ? "" : " on the given path");
        var spread = new Listing(["date", "ahead", .. columns.Select(column => Heading(column, Words.Tenor))], rows)
        {
            Title = $"{(taken < count ? "The first " : "")}{Words.Count(taken, "path")} of {subject} from "
                + $"{Caveats.LastQuote(outlook.Definition)}, in percent: their mean, and the middle "
                + string.Join(" and ", levels.Select(level => $"{level}%")),
            Notes = [.. Notes(), "--format csv gives the paths, and --output draws some."],
            Splits = true,
        };
        var events = quantities.Index().Where(entry => entry.Item.Threshold is not null);
        return [.. Records(), .. events.Select(entry => Shares(entry.Index, columns, draws, crossings)), spread];
    }

    /// <summary>The position of the first month in which the quantity's event happens, or else a later one than any.</summary>
    private static int FirstCrossing(double[][] path, int column, Quantity quantity) =>
        path.TakeWhile(month => quantity.Threshold?.Indicator(month[column]) != 1).Count();

    private static string Spread(double[] values, double[] levels)
    {
        string Band(double level) =>
            $" [{new Rounded(values.Quantile(0.5 - level / 200), 2)}, {new Rounded(values.Quantile(0.5 + level / 200), 2)}]";
        return double.IsNaN(values[0]) ? "" : new Rounded(values.Average(), 2) + string.Concat(levels.Select(Band));
    }

    private int[] Columns(double[] maturities) => [.. maturities.Select(own => Array.IndexOf(outlook.Maturities, own)), .. QuantityColumns];

    private string Heading(int column, Func<double, string> ofMaturity) =>
        column < outlook.Maturities.Length ? ofMaturity(outlook.Maturities[column]) : quantities[column - outlook.Maturities.Length].Name;

    private object?[] Dated(Target target) => [outlook.Label(target), outlook.Ahead(target)];

    /// <param name="draws">By target, column and path.</param>
    /// <param name="crossings">By target and quantity, the paths on which its event has happened by then.</param>
    private Listing Shares(int quantity, int[] columns, double[][][] draws, int[][] crossings)
    {
        object?[] Row(Target target, int k)
        {
            var values = draws[k][columns.Length - quantities.Length + quantity];
            var then = values.Average(quantities[quantity].Threshold!.Indicator);
            var byThen = double.IsNaN(then) ? then : (double)crossings[k][quantity] / values.Length;
            return [.. Dated(target), Words.Chance(then), Words.Chance(byThen)];
        }

        return new(["date", "ahead", "in that month", "in any month up to it"], choice.Targets.Select(Row))
        {
            Title = $"The share of paths with {QuantityNotes.Title(quantities[quantity])}",
        };
    }

    /// <summary>Each yield's record tries only the margins, so without a quantity that of a slope tries the correlations.</summary>
    private IEnumerable<Listing> Records()
    {
        var ends = outlook.Headline(outlook.Maturities, 3)[^Math.Min(2, outlook.Maturities.Length)..];
        Quantity[] slope = ends is [var near, var far]
            ? [new($"{Words.Tenor(far)} - {Words.Tenor(near)}", [(1, new Rate.Yield(far)), (-1, new Rate.Yield(near))])]
            : [];
        return choice.Views(outlook).Record().Concat((quantities.Length > 0 ? _derived : new(new(outlook), slope, choice)).Records());
    }

    private IEnumerable<Note> Notes()
    {
        var empty = outlook.Maturities.Where((_, i) => !paths.Drawn.Contains(i)).Select(Words.Tenor).ToArray();
        string[] gaps = empty.Length > 0
            ? [$"There are no paths at {Words.Some(empty, 8)}, for want of a forecast with bands in every month."]
            : [];
        Note[] reach = choice.EveryMonth.Length > 12 ? [Note.Routine(Calibration.BeyondAYear)] : [];
        return [.. choice.Views(outlook).Cautions(outlook.Forecasts), .. _derived.Notes, .. gaps, .. reach];
    }
}
