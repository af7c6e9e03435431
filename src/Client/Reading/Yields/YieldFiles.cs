using System.IO.Enumeration;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>The monthly yields of several files together. Where files overlap, the first one wins.</summary>
internal sealed class YieldFiles
{
    private readonly SortedDictionary<double, Dictionary<Month, MonthlyYield>> _yields = [];

    public YieldFiles(IEnumerable<InputFile> files, ReadOptions options, double[]? maturities, ICollection<string> notes)
    {
        var (names, labels) = (new List<string>(), new HashSet<string>());
        foreach (var file in files)
        {
            names.Add(file.Name);
            if (ExactPanel.HoldsYields(file))
            {
                Add(ExactPanel.ReadYields(file));
                var simulated = ExactPanel.IsSimulated(file) ? " of simulated data" : "";
                notes.Add($"{file.Name}: this exact panel{simulated} is read as it stands, with no option on layout, units or zeros");
                continue;
            }

            var owners = new Dictionary<(double, Month), (Sheet Sheet, double Value)>();
            var sheets = new SheetChoice(options, maturities).Of(file, notes);
            foreach (var sheet in sheets)
            {
                var read = sheet.ReadWithDays();
                if (sheets.Length > 1)
                {
                    CheckAgreement(sheet.Sheet, read, owners);
                }

                Add(read);
                Months.UnionWith(sheet.Months);
                HoldParYields |= sheet.HoldsParYields;
                HoldZeroCouponYields |= sheet.Kind == SeriesKind.ZeroCoupon;
                labels.UnionWith(
                    sheet.All.SelectMany(series => series.Texts.Append(series.Position)).Concat(TitleEvidence.Names(sheet.Sheet))
                );
                sheet.Notes.Distinct().ToList().ForEach(note => notes.Add($"{sheet.Sheet.Name}: {note}"));
            }
        }

        Name = string.Join(", ", names);
        var patterns = (options.Columns ?? []).Concat((options.MaturityOf ?? []).Select(rule => rule.Pattern).OfType<string>());
        foreach (var pattern in patterns.Where(pattern => !labels.Any(label => FileSystemName.MatchesSimpleExpression(pattern, label))))
        {
            notes.Add(
                $"{Name}: warning: {Sheet.Quote(pattern)} matches no label. The nearest is {Sheet.Quote(Words.Nearest(pattern, labels))}"
            );
        }
    }

    public string Name { get; }

    /// <summary>The months that have a row in any file, even an empty one.</summary>
    public HashSet<Month> Months { get; } = [];

    public bool HoldParYields { get; }

    public bool HoldZeroCouponYields { get; }

    /// <summary>Every maturity, from the first month that has a yield to the last.</summary>
    public YieldPanel Panel()
    {
        var months = _yields.Values.SelectMany(curve => curve.Keys).ToHashSet();
        var period = new Period(months.Min(), months.Max());
        if ((long)period.Length * _yields.Count > Limits.Cells)
        {
            throw new RefusedException($"{Name}: together the files have more than the limit of {Limits.Cells:N0} cells.");
        }

        var values = period
            .Months()
            .SelectMany(month => _yields.Values.Select(curve => curve.TryGetValue(month, out var yield) ? yield.Value : double.NaN));
        return new(period.From, [.. _yields.Keys], values.ToArray());
    }

    public Month FirstMonthOf(double maturity) => _yields[maturity].Keys.Min();

    public int DayOf(Month month, double maturity) => _yields[maturity][month].Day;

    /// <summary>The user did not put the files of an archive in order, so none of them can win over another.</summary>
    private static void CheckAgreement(
        Sheet sheet,
        Dictionary<double, Dictionary<Month, MonthlyYield>> read,
        Dictionary<(double, Month), (Sheet Sheet, double Value)> owners
    )
    {
        foreach (
            var (maturity, month, value) in read.SelectMany(curve => curve.Value, (curve, one) => (curve.Key, one.Key, one.Value.Value))
        )
        {
            if (!owners.TryAdd((maturity, month), (sheet, value)) && owners[(maturity, month)] is var first && first.Value != value)
            {
                static string Choice(Sheet one) => Remedy.Option("--sheet", Remedy.Pattern(Path.GetFileName(one.File)));
                throw sheet.Fault(
                    $"it has {value} at {Words.Months(maturity)} in {month}, where {first.Sheet.Name} has {first.Value}. "
                        + $"Choose with {Choice(first.Sheet)} or {Choice(sheet)}; * is a wildcard."
                );
            }
        }
    }

    private void Add(YieldPanel exact)
    {
        Dictionary<Month, MonthlyYield> Quotes(int column) =>
            exact
                .Period.Months()
                .Where(month => !double.IsNaN(exact.At(month, column)))
                .ToDictionary(month => month, month => new MonthlyYield(exact.At(month, column), Day: 0));
        Add(Enumerable.Range(0, exact.Maturities.Length).Where(exact.HasAny).ToDictionary(column => exact.Maturities[column], Quotes));
        Months.UnionWith(exact.Period.Months());
    }

    private void Add(Dictionary<double, Dictionary<Month, MonthlyYield>> read)
    {
        foreach (var (maturity, quotes) in read)
        {
            _yields[maturity] = _yields.TryGetValue(maturity, out var earlier)
                ? earlier.UnionBy(quotes, quote => quote.Key).ToDictionary()
                : quotes;
        }
    }
}
