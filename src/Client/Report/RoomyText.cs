using OxyPlot;

namespace Grid.Client.Report;

/// <summary>
/// Measures text for a figure. The library measures it in points, three quarters of its size in the SVG, and the reader's font may be
/// a little wider. It knows only Latin letters, so any other counts as a square.
/// </summary>
internal sealed class RoomyText() : PdfRenderContext(Chart.Width, Chart.Height, OxyColors.White)
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        var latin = string.Concat(text.Where(letter => letter <= '\u00FF'));
        var width = 1.45 * base.MeasureText(latin, fontFamily, fontSize, fontWeight).Width + fontSize * (text.Length - latin.Length);
        return new(width + 2, 1.15 * fontSize);
    }
}
