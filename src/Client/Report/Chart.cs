using Grid.Client.Output;
using Grid.Numerics.Panels;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Grid.Client.Report;

/// <summary>A figure in the report's style. Series come in colours that colour-blind readers can tell apart.</summary>
internal sealed class Chart
{
    public const int MostSeries = 7;
    public const int MostBars = 12;
    public const int Width = 560;
    public const int Height = 330;

    /// <summary>Okabe and Ito's colours, without the yellow that is faint on white.</summary>
    private static readonly OxyColor[] Colours =
    [
        .. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000" }.Select(OxyColor.Parse),
    ];

    private static readonly LineStyle[] Dashes =
    [
        LineStyle.Solid,
        LineStyle.Solid,
        LineStyle.Solid,
        LineStyle.Dash,
        LineStyle.Solid,
        LineStyle.Dash,
        LineStyle.Dot,
    ];

    private readonly PlotModel _model = new()
    {
        DefaultFont = "Arial",
        Background = OxyColors.White,
        PlotAreaBorderColor = OxyColors.Gray,
        PlotAreaBorderThickness = new(1, 0, 0, 1),
        Padding = new(8, 12, 16, 8),
    };

    private int _lines;

    public Chart(string across, string up)
        : this(across) => _model.Axes.Add(Scale(AxisPosition.Left, up));

    private Chart(string across)
    {
        _model.Axes.Add(Scale(AxisPosition.Bottom, across));
        _model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendSymbolLength = 24,
                LegendItemSpacing = 16,
                LegendLineSpacing = 4,
                LegendMargin = 2,
            }
        );
    }

    public static Chart OverTime(string up) => new("year", up);

    /// <summary>A month's end as a number of years.</summary>
    public static double Year(Month month) => (month.Index + 1) / 12.0;

    /// <summary>Horizontal bars for the highest few, from the top down.</summary>
    public static Chart Bars(string across, IEnumerable<(string Name, double Value)> bars)
    {
        var (chart, names, series) = (
            new Chart(across),
            new CategoryAxis
            {
                Position = AxisPosition.Left,
                TickStyle = TickStyle.None,
                GapWidth = 0.4,
            },
            new BarSeries { FillColor = Colours[0] }
        );
        foreach (
            var (name, value) in bars.Where(bar => double.IsFinite(bar.Value)).OrderByDescending(bar => bar.Value).Take(MostBars).Reverse()
        )
        {
            names.Labels.Add(Literal(name));
            series.Items.Add(new(value));
        }

        (chart._model.Axes[0].Minimum, chart._model.Axes[0].MaximumPadding) = (0, 0.04);
        chart._model.Axes.Add(names);
        chart._model.Series.Add(series);
        return chart;
    }

    public Chart Titled(string title, string subtitle)
    {
        _model.Title = Literal(title);
        _model.TitleFontSize = 15;
        _model.Subtitle = Literal(subtitle);
        _model.SubtitleFontSize = 10;
        return this;
    }

    public Chart Path(string? name, Month first, IEnumerable<double> values) =>
        Line(name, values.Select((value, t) => (Year(first + t), value)));

    /// <summary>A value that is not finite leaves a gap.</summary>
    public Chart Line(string? name, IEnumerable<(double X, double Y)> points)
    {
        var line = new LineSeries
        {
            Title = Literal(name),
            Color = Colours[_lines % MostSeries],
            LineStyle = Dashes[_lines++ % MostSeries],
            StrokeThickness = 1.5,
        };
        line.Points.AddRange(points.Select(Point));
        _model.Series.Add(line);
        return this;
    }

    /// <summary>In the colour of the last line, if there is one.</summary>
    public Chart Dots(IEnumerable<(double X, double Y)> points, byte opacity = 255)
    {
        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = 2.2,
            MarkerFill = OxyColor.FromAColor(opacity, Colours[Math.Max(0, _lines - 1) % MostSeries]),
        };
        dots.Points.AddRange(points.Select(Point).Where(point => point.IsDefined()).Select(point => new ScatterPoint(point.X, point.Y)));
        _model.Series.Add(dots);
        return this;
    }

    public Chart Band(string name, IEnumerable<(double X, double Lower, double Upper)> points, byte opacity)
    {
        var band = new AreaSeries
        {
            Title = name,
            Fill = OxyColor.FromAColor(opacity, Colours[1]),
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
        };
        foreach (var (x, lower, upper) in points.Where(point => Point((point.X, point.Upper - point.Lower)).IsDefined()))
        {
            band.Points.Add(new(x, lower));
            band.Points2.Add(new(x, upper));
        }

        _model.Series.Add(band);
        return this;
    }

    /// <summary>A grey line to read the others against.</summary>
    public Chart Guide(double x0, double y0, double x1, double y1)
    {
        _model.Series.Add(
            new LineSeries
            {
                Color = OxyColors.DimGray,
                StrokeThickness = 1,
                Points = { new(x0, y0), new(x1, y1) },
            }
        );
        return this;
    }

    public string Svg() =>
        SvgExporter
            .ExportToString(_model, Width, Height, isDocument: false, new RoomyText())
            .Replace("<svg ", $"<svg viewBox=\"0 0 {Width} {Height}\" ")
            .Replace("font-family=\"Arial\"", "font-family=\"Arial, Helvetica, sans-serif\"")
            .TrimStart('\uFEFF');

    private static DataPoint Point((double X, double Y) point) => Math.Abs(point.Y) < 1e12 ? new(point.X, point.Y) : DataPoint.Undefined;

    private static LinearAxis Scale(AxisPosition position, string title) =>
        new()
        {
            Position = position,
            Title = title,
            AxisTitleDistance = position == AxisPosition.Left ? 14 : 8,
            TicklineColor = OxyColors.Gray,
            MinorTickSize = 0,
            IntervalLength = position == AxisPosition.Left ? 28 : 60,
            MinimumMajorStep = title == "year" ? 1 : 0,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(235, 235, 235),
            MinimumPadding = position == AxisPosition.Left ? 0.03 : 0.005,
            MaximumPadding = position == AxisPosition.Left ? 0.03 : 0.005,
        };

    /// <summary>The library would set _{…} and ^{…} as mathematics.</summary>
    private static string? Literal(string? text) =>
        text is null ? null : TextTable.Printable(text).Replace("_{", "_ {").Replace("^{", "^ {");

    /// <summary>The library measures text in points, three quarters of its size in the SVG, and the reader's font may be a little wider.</summary>
    private sealed class RoomyText() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(1.45 * base.MeasureText(text, fontFamily, fontSize, fontWeight).Width + 2, 1.15 * fontSize);
    }
}
