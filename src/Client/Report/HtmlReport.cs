using System.Globalization;
using System.Net;
using System.Text;
using Grid.Client.Output;

namespace Grid.Client.Report;

/// <summary>A report as one page that asks nothing of the network. Every text goes through <see cref="Text"/>.</summary>
internal static class HtmlReport
{
    private const int Shades = 5;
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

    public static string Write(RunReport report)
    {
        var page = new StringBuilder();
        page.Append(
            CultureInfo.InvariantCulture,
            $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <link rel="icon" href="data:,">
            <title>{Text(report.Title)}</title>
            <style>{Bundled.ReadText("report.css")}</style>
            </head>
            <body>
            <header><h1>{Text(report.Title)}</h1><p>{Text(report.Subtitle)}</p></header>

            """
        );
        var switches =
            Switch("horizon", "Months ahead", report.Horizons.Select(horizon => (horizon, $"{horizon}")))
            + Switch("period", "Accuracy over", report.Periods.Index());
        foreach (var (index, section) in report.Sections.Index())
        {
            // The findings cover all horizons, so the switches come after them.
            page.Append(index == 1 && switches.Length > 0 ? $"<nav>{switches}</nav>\n" : "");
            page.Append(section.Title.Length == 0 ? "<section>\n" : $"<section><h2>{Text(section.Title)}</h2>\n");
            page.AppendJoin('\n', section.Exhibits.Select((exhibit, number) => Element(exhibit, $"s{index}e{number}-")))
                .Append("\n</section>\n");
        }

        return page.Append(CultureInfo.InvariantCulture, $"<script>{Bundled.ReadText("report.js")}</script>\n</body>\n</html>\n")
            .ToString();
    }

    private static string Text(string? text) => WebUtility.HtmlEncode(TextTable.Printable(text ?? ""));

    private static string Switch(string name, string label, IEnumerable<(int Value, string Label)> choices)
    {
        var buttons = choices.Select(choice => $"<button name=\"{name}\" value=\"{choice.Value}\">{Text(choice.Label)}</button>").ToArray();
        return buttons.Length < 2 ? "" : $"<span role=\"group\" aria-label=\"{label}\">{label} {string.Concat(buttons)}</span>";
    }

    private static string Element(Exhibit exhibit, string prefix)
    {
        var shownFor =
            (exhibit.Horizon is { } horizon ? $" data-horizon=\"{horizon}\"" : "")
            + (exhibit.Period is { } period ? $" data-period=\"{period}\"" : "");
        return exhibit switch
        {
            Paragraph { IsLead: true } lead => $"<p class=\"lead\">{Text(lead.Text)}</p>",
            Paragraph paragraph => $"<p{(paragraph.IsWarning ? " class=\"warning\"" : "")}>{Text(paragraph.Text)}</p>",
            Verbatim verbatim =>
                $"<details><summary>{Text(verbatim.Name)}</summary>"
                    + $"<pre>{string.Join('\n', verbatim.Text.Replace('\t', ' ').Split('\n').Select(Text))}</pre></details>",
            Figure figure => $"<figure{shownFor}>{figure.SvgAmongOthers(prefix)}<figcaption>{Text(figure.Caption)}</figcaption></figure>",
            _ => $"<div class=\"table\"{shownFor}>{Markup((Table)exhibit)}</div>",
        };
    }

    private static string Markup(Table table)
    {
        var (listing, rows) = (table.Listing, table.Listing.Rows.ToArray());
        var numeric = listing
            .Columns.Select((_, column) => rows.Any(row => Listing.IsNumber(row[column])) ? " class=\"number\"" : "")
            .ToArray();
        static string Content(object? cell) =>
            cell is Rounded rounded
                ? $"{Text((rounded with { Mark = "" }).ToString())}<sup>{Text(rounded.Mark)}</sup>"
                : Text(Listing.Display(cell));
        string Cell(object? cell, int row, int column) => $"<td{numeric[column]}{Shade(table.Ranked, row, column)}>{Content(cell)}</td>";
        var heads = listing.Columns.Select((name, column) => $"<th{numeric[column]}>{Text(name)}</th>");
        return (listing.Title is null ? "" : $"<h3>{Text(listing.Title)}</h3>")
            + $"<div class=\"scroll\"><table><thead><tr>{string.Concat(heads)}</tr></thead><tbody>\n"
            + string.Concat(
                rows.Select((cells, row) => $"<tr>{string.Concat(cells.Select((cell, column) => Cell(cell, row, column)))}</tr>\n")
            )
            + $"</tbody></table></div>{string.Concat(listing.Notes.Select(note => $"<p class=\"note\">{Text(note.Text)}</p>"))}";
    }

    /// <summary>0 for the best of a column, and then by quarters.</summary>
    private static string Shade(double[][]? ranked, int row, int column)
    {
        if (ranked?[row][column] is not ({ } own and not double.NaN))
        {
            return "";
        }

        var better = ranked.Count(other => other[column] < own);
        return $" data-shade=\"{Math.Ceiling((Shades - 1.0) * better / Math.Max(1, ranked.Length - 1))}\"";
    }
}
