namespace Grid.Client.Output;

/// <summary>Tables for documents. Whatever a user has named stays text.</summary>
internal static class MarkupTables
{
    public static void Markdown(Listing listing, TextWriter output)
    {
        var first = listing.Rows.FirstOrDefault();
        output.Write(listing.Title is null ? "" : $"**{MarkdownText(listing.Title)}**\n\n");
        output.Write($"| {string.Join(" | ", listing.Columns.Select(MarkdownText))} |\n");
        output.Write(
            $"| {string.Join(" | ", listing.Columns.Select((_, column) => Listing.IsNumber(first?[column]) ? "---:" : "---"))} |\n"
        );
        foreach (var row in listing.Rows)
        {
            output.Write($"| {string.Join(" | ", row.Select(cell => MarkdownText(Listing.Display(cell))))} |\n");
        }

        Array.ForEach(listing.Notes, note => output.Write($"\n{MarkdownText(note.Text)}\n"));
    }

    /// <summary>A booktabs table, shrunk to the page with graphicx if it is too large.</summary>
    public static void Latex(Listing listing, TextWriter output)
    {
        var rows = listing.Rows.ToArray();
        var alignment = string.Concat(listing.Columns.Select((_, column) => rows.Any(row => Listing.IsNumber(row[column])) ? 'r' : 'l'));
        output.Write("% Needs the packages booktabs and graphicx.\n\\begin{table}[htbp]\n\\centering\n\\footnotesize\n");
        output.Write(listing.Title is null ? "" : $"\\caption{{{LatexText(listing.Title)}}}\n");
        output.Write(
            $"\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n\\begin{{tabular}}{{{alignment}}}\n\\toprule\n"
        );
        output.Write($"{string.Join(" & ", listing.Columns.Select(LatexText))} \\\\\n\\midrule\n");
        foreach (var row in rows)
        {
            output.Write($"{string.Join(" & ", row.Select(LatexCell))} \\\\\n");
        }

        output.Write("\\bottomrule\n\\end{tabular}}\n");
        output.Write(
            listing.Notes.Length == 0 ? "" : $"\\par\\smallskip\\parbox{{\\linewidth}}{{{LatexText(string.Join(' ', listing.Notes))}}}\n"
        );
        output.Write("\\end{table}\n");
    }

    private static string MarkdownText(string text) =>
        string.Concat(TextTable.Printable(text).Select(letter => "\\`*_[]<>|&~$".Contains(letter) ? $"\\{letter}" : letter.ToString()));

    private static string LatexCell(object? cell) =>
        cell is Rounded { Mark.Length: > 0, Value: not double.NaN } rounded
            ? $"{LatexCell(rounded with { Mark = "" })}\\rlap{{$^{{{rounded.Mark}}}$}}"
        : Listing.IsNumber(cell) && Listing.Display(cell) is ['-', .. var size] ? $"$-${size}"
        : LatexText(Listing.Display(cell));

    /// <summary>Brackets and stars are braced, since after a row's end they would be read as its argument.</summary>
    private static string LatexText(string text) =>
        string.Concat(
            TextTable
                .Printable(text)
                .Select(letter =>
                    letter switch
                    {
                        '\\' => @"\textbackslash{}",
                        '^' => @"\textasciicircum{}",
                        '~' => @"\textasciitilde{}",
                        '<' => @"\textless{}",
                        '>' => @"\textgreater{}",
                        '|' => @"\textbar{}",
                        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{letter}",
                        '[' or ']' or '*' or '`' => $"{{{letter}}}",

                        // pdfLaTeX stops at letters that its fonts lack, so beyond Western European ones the code point is shown.
                        >= '\u00C0' and <= '\u00FF' and not ('Ð' or 'ð' or 'Þ' or 'þ') => letter.ToString(),
                        > '\u007E' => $"{{[}}U+{(int)letter:X4}{{]}}",
                        _ => letter.ToString(),
                    }
                )
        );
}
