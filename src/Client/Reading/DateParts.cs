using System.Globalization;
using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;

namespace Grid.Client.Reading;

/// <summary>
/// Tables whose dates come in parts: in columns of years, months and perhaps days, or with years down and months across.
/// A year or month that is written once holds for the rows below it.
/// </summary>
internal static partial class DateParts
{
    private const int HeaderRows = 30;
    private const int LeadingColumns = 6;
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>The sheet with whole dates in its first column, or null if it has no such parts.</summary>
    /// <param name="hasDates">Whether it has a column of dates already, which only parts with headings can replace.</param>
    public static Sheet? Joined(Sheet sheet, bool hasDates) =>
        ByHeadings(sheet) ?? (hasDates ? null : ByContent(sheet) ?? MonthsDownward(sheet));

    private static int? Whole(string cell, int least, int most) =>
        int.TryParse(cell.TrimEnd('年', '月', '日', '년', '월', '일'), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number >= least
        && number <= most
            ? number
            : null;

    private static int? Year(string cell) => Whole(cell, 1700, 2299);

    private static int? MonthNumber(string cell) =>
        Whole(cell.TrimStart('M', 'm'), 1, 12) ?? (cell.Any(char.IsAsciiDigit) ? null : DateText.Parse($"{cell} 2000")?.Month);

    private static Sheet? ByHeadings(Sheet sheet)
    {
        static int Find(Row row, Regex words) => Array.FindIndex(row.Cells, words.IsMatch);
        bool IsHeader(Row row) =>
            Find(row, YearWord()) >= 0 && Find(row, MonthWord()) >= 0 && !row.Cells.Contains("date", StringComparer.OrdinalIgnoreCase);
        Regex[] parts = [YearWord(), MonthWord(), DayWord()];
        return sheet.Rows.Take(HeaderRows).FirstOrDefault(IsHeader) is { } header
            ? WithDates(sheet, header.Line, [.. parts.Select(words => Find(header, words)).Where(column => column >= 0)])
            : null;
    }

    /// <summary>A column of years with months beside it. Numbers are months or days only where no heading says otherwise.</summary>
    private static Sheet? ByContent(Sheet sheet)
    {
        for (var year = 0; year < LeadingColumns; year++)
        {
            var top = sheet.Rows.Take(HeaderRows).TakeWhile(row => Year(row[year]) is null || row.Cells.Length < 3).Count();
            var rows = sheet.Rows.Skip(top).Take(400).Where(row => row.Cells.Count(NumberText.LooksNumeric) > 1).ToArray();
            string Heading(int column) => top == 0 ? "" : sheet.Rows[top - 1][column];
            bool Holds(int column, Func<string, int?> part, Regex words) =>
                column >= 0
                && rows.Select(row => row[column]).Where(cell => cell.Length > 0).ToArray() is [_, _, ..] cells
                && cells.All(cell => part(cell) is not null)
                && (Heading(column) == "" || words.IsMatch(Heading(column)) || !NumberText.LooksNumeric(cells[0]));
            if (top == Math.Min(HeaderRows, sheet.Rows.Count) || !rows.All(row => row[year] == "" || Year(row[year]) is not null))
            {
                continue;
            }

            foreach (var side in new[] { 1, -1 }.Where(side => Holds(year + side, MonthNumber, MonthWord())))
            {
                var hasDays = Holds(year + 2 * side, cell => Whole(cell, 1, 31), DayWord());
                return WithDates(sheet, sheet.Rows[top].Line - 1, hasDays ? [year, year + side, year + 2 * side] : [year, year + side]);
            }
        }

        return null;
    }

    /// <param name="parts">The columns of the year, the month and any day.</param>
    private static Sheet WithDates(Sheet sheet, int headerLine, int[] parts)
    {
        var known = Array.ConvertAll(parts, _ => "");
        Row Dated(Row row)
        {
            string[] rest = [.. row.Cells.Where((_, column) => !parts.Contains(column))];
            var (own, hasValues) = (Array.ConvertAll(parts, column => row[column]), rest.Any(NumberText.LooksNumeric));
            var first = Array.FindIndex(own, cell => cell.Length > 0);
            if (row.Line <= headerLine || first < 0 || (!hasValues && first == 0 && Whole(own[0], 0, 2299) is null))
            {
                // A title keeps its text, though its column goes.
                return row with { Cells = [rest.All(cell => cell.Length == 0) ? string.Concat(own) : "", .. rest] };
            }

            own[first..].CopyTo(known, first);
            if (hasValues && known[0] == "" && MonthNumber(known[1]) is not null)
            {
                throw sheet.Fault(row.Line, "the row has no year, and none stands above it. Write the year in every row.");
            }

            int?[] numbers = [Whole(known[0], 0, 2299), MonthNumber(known[1]), .. known[2..].Select(day => Whole(day, 1, 31))];
            var unread = hasValues ? $"{string.Join('-', known)}?" : "";
            return row with { Cells = [numbers.Contains(null) ? unread : string.Join('-', numbers), .. rest] };
        }

        Row[] rows = [.. sheet.Rows.Select(Dated)];
        return FirstLeap(rows) is { } leap
            ? throw sheet.Fault(
                leap.Line,
                "the year changes here, and not between December and January. If these are financial years, or a year stands "
                    + "below its months, write the calendar year in every row."
            )
            : sheet with { Rows = rows };
    }

    /// <summary>A row that is 13 months from the one before, in a table that also passes New Year without a new year.</summary>
    private static Row? FirstLeap(Row[] rows)
    {
        (Row Row, int Month)[] dated =
        [
            .. from row in rows
            let date = DateText.Parse(row[0])
            where date is not null
            select (row, 12 * date.Value.Year + date.Value.Month),
        ];
        var steps = dated.Zip(dated.Skip(1)).ToLookup(pair => pair.Second.Month - pair.First.Month, pair => pair.Second.Row);
        return (steps[-11].Any() ? steps[13] : steps[11].Any() ? steps[-13] : []).FirstOrDefault();
    }

    /// <summary>A row for each cell under twelve months. Other columns before them stay as labels, and those after them go.</summary>
    private static Sheet? MonthsDownward(Sheet sheet)
    {
        static int FirstMonth(Row row) =>
            Enumerable.Range(0, LeadingColumns).FirstOrDefault(
                start => MonthNumber(row[start]) is { } first
                    && MonthNumber(row[start + 12]) is null
                    && !NumberText.LooksNumeric(row[start + 12])
                    && Enumerable.Range(0, 12).All(k => MonthNumber(row[start + k]) == 1 + (first - 1 + k) % 12),
                -1
            );
        if (sheet.Rows.Take(HeaderRows).FirstOrDefault(row => FirstMonth(row) >= 0) is not { } header)
        {
            return null;
        }

        var start = FirstMonth(header);
        var rows = sheet.Rows.Where(row => row.Line > header.Line && row.Cells.Skip(start).Take(12).Any(NumberText.LooksNumeric)).ToArray();
        var years = rows.Length == 0 ? -1 : Array.FindIndex(rows[0].Cells, 0, start, cell => Year(cell) is not null);
        var titles = sheet.Rows.Where(row => row.Line > header.Line && row.Line < rows.LastOrDefault()?.Line).Except(rows);
        var hasBlocks = years < 0 || titles.Any(row => Year(row[years]) is null) || rows.Any(row => FirstMonth(row) >= 0);
        if (hasBlocks || MonthNumber(header[start]) != 1)
        {
            return NumberText.LooksNumeric(header[start]) && years < 0
                ? null
                : throw sheet.Fault(
                    header.Line,
                    "months across are read only from January to December, in one block with a year in each row, and not in blocks "
                        + "or by financial years. Give a table with one row per date and one column per maturity."
                );
        }

        int[] labels = [.. Enumerable.Range(0, start).Where(column => column != years)];
        List<Row> turned = [.. sheet.Rows.TakeWhile(row => row != header)];
        turned.Add(header with { Cells = ["date", .. labels.Select(column => header[column]), "value"] });
        var year = 0;
        foreach (var row in rows)
        {
            year = row[years] == "" ? year : Year(row[years]) ?? throw sheet.Fault(row.Line, $"{Sheet.Quote(row[years])} is not a year.");
            if (sheet.SpaceSeparated && row.Cells.Length < start + 12 && row != rows[^1])
            {
                throw sheet.Fault(row.Line, "the row lacks some months, and spaces cannot show which. Write NA for a missing value.");
            }

            string[] own = [.. labels.Select(column => row[column])];
            turned.AddRange(Enumerable.Range(0, 12).Select(k => row with { Cells = [$"{year}-{k + 1:D2}", .. own, row[start + k]] }));
        }

        return sheet with { Rows = turned, SpaceSeparated = false };
    }

    [GeneratedRegex("^(year|yr|jahr|année|annee|año|ano|anno|jaar|年|년|연도)$", AnyCase)]
    private static partial Regex YearWord();

    [GeneratedRegex("^(month|mon|monat|mois|mes|mês|mese|maand|月|월)$", AnyCase)]
    private static partial Regex MonthWord();

    [GeneratedRegex("^(day|tag|jour|día|dia|giorno|dag|日|일)$", AnyCase)]
    private static partial Regex DayWord();
}
