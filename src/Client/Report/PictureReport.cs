using System.Globalization;
using System.Security;
using System.Text;

namespace Grid.Client.Report;

/// <summary>A report as one SVG: its lead, whatever else it says or warns of, and its figures in rows with their captions.</summary>
internal static class PictureReport
{
    private const int Margin = 10;

    public static string Write(RunReport report)
    {
        var exhibits = report.Sections.SelectMany(section => section.Exhibits).ToArray();
        var (figures, paragraphs) = (exhibits.OfType<Figure>().ToArray(), exhibits.OfType<Paragraph>().ToArray());
        var columns = figures.Length is 3 ? 3 : Math.Clamp(figures.Length, 1, 2);
        var width = columns * Chart.Width;
        var body = new StringBuilder("<rect width=\"100%\" height=\"100%\" fill=\"white\"/>");
        var top = Margin;

        // Gives the height that the text took.
        int Say(string text, int left, int at, int room, int size, bool isWarning = false)
        {
            var block = new TextBlock(text, room - 2 * Margin, size) { IsBold = isWarning };
            var style = isWarning ? " font-weight=\"bold\" fill=\"#8A4B00\"" : "";
            foreach (var (index, line) in block.Lines.Index())
            {
                var place = $"x=\"{left + Margin}\" y=\"{at + size + index * block.LineHeight}\" font-size=\"{size}\"";
                body.Append(CultureInfo.InvariantCulture, $"<text {place}{style}>{SecurityElement.Escape(line)}</text>");
            }

            return block.Height;
        }

        var isSaid = string.Join(' ', paragraphs.Select(paragraph => paragraph.Text)).Contains(report.Caveat, StringComparison.Ordinal);
        foreach (var paragraph in isSaid ? paragraphs : [.. paragraphs, new(report.Caveat, IsWarning: true)])
        {
            top += Say(paragraph.Text, 0, top, width, paragraph.IsLead ? 17 : 13, paragraph.IsWarning);
        }

        foreach (var row in figures.Index().Chunk(columns))
        {
            var tallest = 0;
            foreach (var (index, figure) in row)
            {
                var (left, height) = (index % columns * Chart.Width, figure.Chart.HeightWith());
                var attributesAndBody = figure.SvgAmongOthers($"f{index}-").Split("<svg ", 2)[1];
                body.Append(CultureInfo.InvariantCulture, $"<svg x=\"{left}\" y=\"{top}\" {attributesAndBody}");
                tallest = Math.Max(tallest, height + Say(figure.Caption, left, top + height, Chart.Width, size: 12));
            }

            top += tallest + Margin;
        }

        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{top}\" viewBox=\"0 0 {width} {top}\" "
            + $"font-family=\"Arial, Helvetica, sans-serif\">{body}</svg>\n";
    }
}
