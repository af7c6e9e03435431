using System.Security;
using Grid.Client.Output;

namespace Grid.Client.Report;

/// <summary>A report as files for a paper: each figure as SVG, each table as CSV and LaTeX, and the page that shows them all.</summary>
internal static class FolderReport
{
    /// <summary>By file name. A figure's caption is its SVG title, and the report's caveat stands under it.</summary>
    public static Dictionary<string, string> Files(RunReport report)
    {
        var files = new Dictionary<string, string> { ["report.html"] = HtmlReport.Write(report) };
        foreach (var exhibit in report.Sections.SelectMany(section => section.Exhibits))
        {
            // Two names may differ only in what a file's name leaves out.
            var stem = Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(copy => exhibit.FileStem + (copy == 1 ? "" : $"-{copy}"))
                .First(name => !files.ContainsKey($"{name}.svg") && !files.ContainsKey($"{name}.csv"));
            if (exhibit is Figure figure)
            {
                var svg = figure.Chart.Svg(report.Caveat.Length == 0 ? "" : $"Note: {report.Caveat}");
                var title = SecurityElement.Escape(
                    TextTable.Printable(figure.Caption + (report.Caveat.Length == 0 ? "" : $" ({report.Caveat})"))
                );
                files[$"{stem}.svg"] = svg.Insert(
                    svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1,
                    $"<title>{title}</title>"
                );
            }
            else if (exhibit is Table { Listing: var listing } table)
            {
                files[$"{stem}.csv"] = Render(
                    DataWriters.Csv,
                    table.Data ?? new([.. listing.Columns, "note"], listing.Rows.Select(row => (object?[])[.. row, report.Caveat]))
                );
                files[$"{stem}.tex"] = Render(
                    MarkupTables.Latex,
                    table.Ranked is not null || report.Caveat.Length == 0
                        ? listing
                        : listing with
                        {
                            Notes = [.. listing.Notes, $"({report.Caveat})"],
                        }
                );
            }
        }

        return files;
    }

    private static string Render(Action<Listing, TextWriter> write, Listing listing)
    {
        using var text = new StringWriter();
        write(listing, text);
        return text.ToString();
    }
}
