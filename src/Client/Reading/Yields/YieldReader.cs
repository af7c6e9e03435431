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
            var sheet = ChooseSheet(file, options, selection.Maturities);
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

        var source = string.Join(", ", names);
        var panel = InSample(source, yields, selection);
        if (options.ParCoupons is { } coupons)
        {
            panel = CurveShaping.ToZeroCoupon(panel, coupons, options.Compounding ?? Compounding.Continuous, source, notes);
        }

        var wanted = selection.Maturities?.Distinct().Order().ToArray() ?? panel.Maturities;
        if (options.Interpolate == true)
        {
            panel = CurveShaping.Interpolate(panel, wanted, source, notes);
        }

        return Trimmed(source, panel, wanted, present, notes);
    }

    private static YieldPanel InSample(string source, SortedDictionary<double, Dictionary<Month, double>> yields, YieldSelection selection)
    {
        var quoted = yields.Values.SelectMany(curve => curve.Keys).ToHashSet();
        var months = quoted.Where(month => !(month < selection.From || month > selection.To)).ToArray();
        if (months.Length == 0)
        {
            throw new RefusedException(
                $"{source}: the yields run from {quoted.Min()} to {quoted.Max()}, outside the sample. Change it with --from and --to."
            );
        }

        var period = new Period(months.Min(), months.Max());
        var values = period.Months().SelectMany(month => yields.Values.Select(curve => curve.GetValueOrDefault(month, double.NaN)));
        return new(period.From, [.. yields.Keys], values.ToArray());
    }

    /// <summary>The wanted maturities, without the months at either end and the maturities that have no yield.</summary>
    private static YieldPanel Trimmed(string source, YieldPanel panel, double[] wanted, HashSet<Month> present, ICollection<string> notes)
    {
        if (wanted.Except(panel.Maturities).ToArray() is [_, ..] absent)
        {
            throw new RefusedException(
                $"{source}: there are no yields at {string.Join(", ", absent.Take(12))}{(absent.Length > 12 ? ", …" : "")} months. "
                    + $"The maturities are {string.Join(", ", panel.Maturities.Take(60))}; --interpolate gives those between them."
            );
        }

        var columns = wanted.Select(maturity => Array.IndexOf(panel.Maturities, maturity)).Where(panel.HasAny).ToArray();
        if (columns.Length is 0 or > Limits.Maturities)
        {
            throw new RefusedException(
                columns.Length == 0
                    ? $"{source}: the chosen maturities have no yields from {panel.First} to {panel.Last}. Change the sample with --from and --to."
                    : $"{source}: there are more than the limit of {Limits.Maturities} maturities. Choose some with --maturities."
            );
        }

        var kept = panel.KeepColumns(columns);
        var quoted = kept.Period.Months().Where(month => kept.Row(month).ContainsAnyExcept(double.NaN)).ToHashSet();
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

        return kept.Slice(period);
    }

    /// <summary>The named sheet, or else the one of spot or zero-coupon yields with the widest range of maturities.</summary>
    private static YieldSheet ChooseSheet(InputFile file, ReadOptions options, double[]? maturities)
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
                found.AddRange(DatedTable.Find(sheet, options) is { } table ? [new(table, options, maturities)] : []);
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
