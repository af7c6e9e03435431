using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;

namespace Grid.Client.Reading.Yields;

/// <summary>The maturity of a sheet that holds one series, from the user, its titles, its name or the file's name.</summary>
internal static partial class TitleEvidence
{
    /// <summary>The maturity that the user gives to the whole sheet or file, if any.</summary>
    public static double? Given(Sheet sheet, MaturityRule[] rules) =>
        rules
            .SelectMany(rule => rule.Pattern is null ? [rule.Months] : Names(sheet).Select(rule.MonthsOf))
            .FirstOrDefault(months => months is not null);

    /// <summary>What a rule can call a sheet.</summary>
    public static string[] Names(Sheet sheet) =>
        [sheet.File, Path.GetFileName(sheet.File), Path.GetFileNameWithoutExtension(sheet.File), sheet.Title ?? sheet.File];

    /// <summary>The only series, or the close among a day's open, high, low and close. Null if there are several.</summary>
    public static LabelledSeries? MainSeries(LabelledSeries[] filled)
    {
        var yields = Array.FindAll(filled, series => series.Meaning.Kind < SeriesKind.Forward);
        var closes = yields.Length == 1 ? yields : Array.FindAll(yields, series => series.Texts.Any(KindWords.Close().IsMatch));
        closes = closes.Length == 0 && AreOpenHighLowClose(filled) ? [filled[3]] : closes;
        var first = closes.OrderBy(series => series.OwnName.StartsWith("adj", StringComparison.OrdinalIgnoreCase)).FirstOrDefault();
        return closes.Count(series => !series.OwnName.StartsWith("adj", StringComparison.OrdinalIgnoreCase)) <= 1 ? first : null;
    }

    /// <summary>The series with the maturity that the texts around it agree on. Null if they name none.</summary>
    public static LabelledSeries? Weigh(DatedTable table, LabelledSeries series)
    {
        var readings = Texts(table, series).Select(text => (Text: text, Meaning: MaturityLabel.Parse(text))).ToArray();
        var ranked = readings.Where(reading => NamesMaturity(reading.Text, reading.Meaning)).ToArray();
        if (ranked.Length == 0 || series.Meaning.IsRange || readings.Any(reading => reading.Meaning.IsRange))
        {
            return null;
        }

        var best = ranked.MaxBy(reading => reading.Meaning.Evidence);
        var rivals = ranked.Where(other =>
            other.Meaning.Evidence == best.Meaning.Evidence && !LabelEvidence.Agree(other.Meaning, best.Meaning)
        );
        return series with
        {
            Meaning = best.Meaning,
            Source = new(best.Text),
            Doubt = rivals.Select(rival => LabelEvidence.TwoReadings(Path.GetFileName(table.Sheet.File), best, rival)).FirstOrDefault(),
        };
    }

    /// <summary>In any language: the first four of four or five columns, with the second always highest and the third lowest.</summary>
    private static bool AreOpenHighLowClose(LabelledSeries[] filled)
    {
        static double Value(string cell) => NumberText.TryParse(cell, cell.Contains(',') ? ',' : '.', out var value) ? value : double.NaN;
        var rows = filled.Length is 4 or 5 ? filled[0].Rows : [];
        var days = rows.Select(dated => Array.ConvertAll(filled[..4], series => Value(dated.Row[series.Column]))).ToArray();
        return days.Length >= 12 && days.Count(day => day[1] == day.Max() && day[2] == day.Min()) >= 0.95 * days.Length;
    }

    /// <summary>Days inside a code are more often part of a ticker or a hash, and "last 5 years" is the length of the sample.</summary>
    private static bool NamesMaturity(string text, MaturityLabel meaning) =>
        meaning is { Evidence: > Evidence.Number, Kind: < SeriesKind.Forward, Maturity: <= Limits.LongestMaturity }
        && (meaning.Evidence > Evidence.Code || double.IsInteger(meaning.Maturity.Value))
        && !SampleLength().IsMatch(text);

    private static IEnumerable<string> Texts(DatedTable table, LabelledSeries series)
    {
        var titles = table.Headers.Where(row => !WideTable.NoMaturities().IsMatch(row[table.DateColumn])).SelectMany(row => row.Cells);
        var first = series.Rows[0].Row;
        var constant = RowGroups.TextColumns(table).Where(column => series.Rows.All(dated => dated.Row[column] == first[column]));
        return titles
            .Concat(constant.Select(column => first[column]))
            .Append(table.Sheet.Title ?? "")
            .Append(Extensions().Replace(Path.GetFileName(table.Sheet.File), ""))
            .Where(text => text.Length > 0)
            .Distinct();
    }

    [GeneratedRegex(@"(last|past|previous|recent)[ _-]*[0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex SampleLength();

    [GeneratedRegex(@"(\.[a-z]{2,4})+$", RegexOptions.IgnoreCase)]
    private static partial Regex Extensions();
}
