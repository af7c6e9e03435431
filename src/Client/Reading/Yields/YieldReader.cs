using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>The months and maturities to keep. Null keeps all that the files have.</summary>
internal sealed record YieldSelection(Month? From = null, Month? To = null, double[]? Maturities = null);

/// <summary>Reads files of yields into one monthly panel. Where files overlap, the first one wins.</summary>
internal static class YieldReader
{
    public static YieldPanel Read(IEnumerable<InputFile> files, ReadOptions options, YieldSelection selection, ICollection<string> notes)
    {
        var (yields, present, names) = (
            new SortedDictionary<double, Dictionary<Month, double>>(),
            new HashSet<Month>(),
            new List<string>()
        );
        foreach (var file in files)
        {
            var sheet = ChooseSheet(file, options);
            foreach (var (maturity, quotes) in sheet.ReadYields())
            {
                yields[maturity] = yields.TryGetValue(maturity, out var earlier)
                    ? earlier.UnionBy(quotes, quote => quote.Key).ToDictionary()
                    : quotes;
            }

            present.UnionWith(sheet.Months);
            names.Add(file.Name);
            sheet.Notes.ForEach(note => notes.Add($"{sheet.Sheet.Name}: {note}"));
        }

        return Assemble(string.Join(", ", names), yields, present, selection, notes);
    }

    private static YieldPanel Assemble(
        string source,
        SortedDictionary<double, Dictionary<Month, double>> yields,
        HashSet<Month> present,
        YieldSelection selection,
        ICollection<string> notes
    )
    {
        if (selection.Maturities?.Except(yields.Keys).ToArray() is [_, ..] absent)
        {
            throw new RefusedException(
                $"{source}: there are no yields at {string.Join(", ", absent)} months. The maturities are {string.Join(", ", yields.Keys.Take(60))}."
            );
        }

        bool InSample(Month month) => !(month < selection.From || month > selection.To);
        var kept = yields.Where(curve => (selection.Maturities?.Contains(curve.Key) ?? true) && curve.Value.Keys.Any(InSample)).ToArray();
        var quoted = kept.SelectMany(curve => curve.Value.Keys).Where(InSample).ToHashSet();
        if (quoted.Count == 0 || kept.Length > Limits.Maturities)
        {
            throw new RefusedException(
                $"{source}: "
                    + (
                        quoted.Count == 0
                            ? $"the yields run from {present.Min()} to {present.Max()}, outside the sample. Change it with --from and --to."
                            : $"together the files have more than the limit of {Limits.Maturities} maturities."
                    )
            );
        }

        var period = new Period(quoted.Min(), quoted.Max());
        if (MonthlySeries.Gap(present, period) is { } gap)
        {
            throw new RefusedException($"{source}: {gap}");
        }

        if (quoted.Count < period.Length)
        {
            notes.Add(
                $"{source}: {period.Length - quoted.Count} months have no yield at all, the first being {period.Months().First(month => !quoted.Contains(month))}"
            );
        }

        var values = period.Months().SelectMany(month => kept.Select(curve => curve.Value.GetValueOrDefault(month, double.NaN)));
        return new(period.From, [.. kept.Select(curve => curve.Key)], values.ToArray());
    }

    /// <summary>The named sheet, or else the one of spot or zero-coupon yields with the widest range of maturities.</summary>
    private static YieldSheet ChooseSheet(InputFile file, ReadOptions options)
    {
        var sheets = file.Sheets();
        var wanted = sheets
            .Where(sheet =>
                sheet.Title is null || options.Sheet is null || sheet.Title.Equals(options.Sheet, StringComparison.OrdinalIgnoreCase)
            )
            .ToArray();
        var (found, refusals) = (new List<YieldSheet>(), new List<(Sheet Sheet, RefusedException Cause)>());
        foreach (var sheet in wanted)
        {
            try
            {
                found.AddRange(DatedTable.Find(sheet, options) is { } table ? [new(table, options)] : []);
            }
            catch (RefusedException refusal)
            {
                refusals.Add((sheet, refusal));
            }
        }

        if (found.Count == 0)
        {
            throw refusals.Count > 0
                ? refusals.MaxBy(refusal => refusal.Sheet.Rows.Count).Cause
                : new(
                    $"{file.Name}: "
                        + (
                            wanted.Length == 0
                                ? $"there is no sheet {Sheet.Quote(options.Sheet!)}. The sheets are {string.Join(", ", sheets.Select(sheet => $"'{sheet.Title}'"))}."
                                : "the file holds no yield history: it has no column of dates with numbers beside it. Give a table with one row per date and one column per maturity."
                        )
                );
        }

        var chosen = found.OrderBy(sheet => sheet.Kind).ThenByDescending(sheet => sheet.MaturityRange).First();
        if (wanted.Length > 1)
        {
            chosen.Notes.Insert(0, $"this sheet is taken, of the workbook's {wanted.Length} (--sheet)");
            chosen.Notes.AddRange(refusals.Select(refusal => $"another sheet could not be read: {refusal.Cause.Message}"));
        }

        if (chosen.Kind == SeriesKind.Forward)
        {
            chosen.Notes.Add("its title speaks of forward rates, which the models would treat as yields");
        }

        return chosen;
    }
}
