using System.IO.Enumeration;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Yields;

/// <summary>Chooses the sheets of a file that hold its curve: among the files of an archive, and among the sheets of a workbook.</summary>
internal sealed class SheetChoice(ReadOptions options, double[]? maturities)
{
    /// <summary>An exact panel has no sheets. Files that hold a parameter each have theirs under the first.</summary>
    public (InputFile File, YieldSheet[] Sheets)[] Of(InputFile[] files, ICollection<string> notes)
    {
        var sheets = Array.ConvertAll(files, file => ExactPanel.HoldsYields(file) ? [] : file.Sheets());
        var name = string.Join(", ", files.Select(file => file.Name));
        Sheet[] all = sheets.Any(own => own.Count == 0) ? [] : [.. sheets.SelectMany(own => own)];
        if (ParameterFiles.Joined(name, all, options, notes) is { } joined)
        {
            var plain = options with { DecimalMark = DecimalMark.Point, Long = null, Parameters = true };
            return [(files[0], [new(DatedTable.Find(joined, plain) ?? throw joined.Fault("they have no values."), plain, maturities)])];
        }

        return [.. files.Zip(sheets, (file, own) => (file, own.Count == 0 ? [] : Of(file, own, notes)))];
    }

    private YieldSheet[] Of(InputFile file, IReadOnlyList<Sheet> all, ICollection<string> notes)
    {
        var members = all.GroupBy(sheet => sheet.File).ToArray();
        var named = Array.FindAll(members, member => member.Key != file.Name && IsNamed(Path.GetFileName(member.Key)));
        var found = new List<YieldSheet>();
        foreach (var member in named.Length > 0 ? named : members)
        {
            var sheets = OfMember([.. member], named.Length > 0 ? null : options.Sheet);
            found.AddRange(sheets);
            if (sheets.Length == 0 && members.Length > 1)
            {
                notes.Add($"{member.Key}: left out, as it has no column of dates with numbers beside it");
            }
        }

        return found.Count > 0
            ? [.. found]
            : throw new RefusedException(
                $"{file.Name}: the file holds no yield history: it has no column of dates with numbers beside it. "
                    + "Give a table with one row per date and one column per maturity."
            );
    }

    private bool IsNamed(string name) => options.Sheet is not null && FileSystemName.MatchesSimpleExpression(options.Sheet, name);

    /// <summary>
    /// The named sheet, or else the one of spot or zero-coupon yields with the widest range of maturities, or one for each
    /// maturity.
    /// </summary>
    private YieldSheet[] OfMember(Sheet[] sheets, string? name)
    {
        var wanted = Array.FindAll(sheets, sheet => sheet.Title is null || name is null || IsNamed(sheet.Title));
        if (wanted.Length == 0)
        {
            var titles = string.Join(", ", sheets.Select(sheet => $"'{sheet.Title}'"));
            throw new RefusedException($"{sheets[0].File}: there is no sheet {Sheet.Quote(name!)}. The sheets are {titles}.");
        }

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
            return refusals.Count == 0 ? [] : throw refusals.MaxBy(refusal => refusal.Sheet.Rows.Count).Cause;
        }

        var best = found.OrderBy(sheet => sheet.Kind).ThenByDescending(sheet => sheet.Maturities[^1] - sheet.Maturities[0]).First();
        YieldSheet[] chosen =
            best.Maturities.Length == 1
                ? [.. found.Where(sheet => sheet.Kind == best.Kind).DistinctBy(sheet => sheet.Maturities[0])]
                : [best];
        if (wanted.Length > 1)
        {
            Array.ForEach(chosen, sheet => sheet.Notes.Insert(0, $"this sheet is taken, of the workbook's {wanted.Length} (--sheet)"));
            best.Notes.AddRange(refusals.Select(refusal => $"another sheet could not be read: {refusal.Cause.Message}"));
        }

        if (best.Kind == SeriesKind.Forward)
        {
            best.Notes.Add("its title speaks of forward rates, which the models would treat as yields");
        }

        return chosen;
    }
}
