using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;

namespace Grid.Client.Data;

/// <summary>A server that is unwell may send a web page, or a part of its table, with a status of 200.</summary>
internal static class DownloadCheck
{
    /// <summary>A publisher may withdraw a few rows.</summary>
    private const double LeastShare = 0.99;

    /// <summary>Null if the reply may take the place of any copy at this path.</summary>
    public static string? Fault(DataSet set, InputFile reply, string path)
    {
        if (!set.IsLive)
        {
            return reply.Sha256 == set.Sha256 ? null : $"the reply's SHA-256 is {reply.Sha256}, not {set.Sha256}";
        }

        var (dates, held) = (Dates(reply), File.Exists(path) ? Dates(InputFile.Read(path)) : []);
        if (dates.Length == 0)
        {
            return "the reply is not a table of dates and values";
        }

        return dates.Length < LeastShare * held.Length || dates.Max().CompareTo(held.DefaultIfEmpty().Max()) < 0
            ? $"the reply lacks dates that the copy at hand has: it has {dates.Length:N0} against {held.Length:N0}. "
                + "If the publisher has withdrawn them, delete the copy"
            : null;
    }

    /// <summary>Of its rows; none if it is no table.</summary>
    private static (int Year, int Month, int Day)[] Dates(InputFile file)
    {
        try
        {
            var sheet = file.Sheets()[0];
            var cells = TableLayout.DateColumnOf(sheet) is { } column ? sheet.Rows.Select(row => DateText.Parse(row[column])) : [];
            return [.. cells.OfType<DateText>().Select(date => (date.Year, date.Month, date.Day))];
        }
        catch (RefusedException)
        {
            return [];
        }
    }
}
