using System.Text;
using Grid.Client.Output;
using Grid.Numerics.Panels;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Grid.Client.Report;

/// <summary>A figure in the report's style. Series come in colours that colour-blind readers can tell apart.</summary>
internal sealed partial class Chart
{
    public const int MostSeries = 7;
    public const int MostBars = 12;
    public const int Width = 560;

    /// <summary>Of the plot. A title and a credit add their lines to it.</summary>
    public const int Height = 330;

    private const int Margin = 10;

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
    private string _title = "";
    private string _credit = "";

    public Chart(string across, string up)
        : this(Scale(AxisPosition.Bottom, across), up) { }

    private Chart(Axis across, string up)
        : this(across) => _model.Axes.Add(Scale(AxisPosition.Left, up));

    private Chart(Axis across)
    {
        _model.Axes.Add(across);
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

    /// <summary>Its points lie at <see cref="MarkedAxis.Place(double)"/>.</summary>
    public static Chart OverMaturities(double[] maturities, string up) => new(Styled(MarkedAxis.OfMaturities(maturities), null), up);

    /// <summary>Its points lie at <see cref="DateOnly.DayNumber"/>.</summary>
    public static Chart OverDates(DateOnly from, DateOnly to, string up) => new(Styled(MarkedAxis.OfDates(from, to), null), up);

    /// <summary>A month's end as a number of years.</summary>
    public static double Year(Month month) => (month.Index + 1) / 12.0;

    /// <summary>Horizontal bars for the highest few, from the top down.</summary>
    public static Chart Bars(string across, IEnumerable<(string Name, double Value)> bars)
    {
        var (chart, names, series) = (
            new Chart(Scale(AxisPosition.Bottom, across)),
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

    /// <summary>The title stands above the plot and the credit below, each on as many lines as it needs.</summary>
    public Chart Titled(string title, string subtitle)
    {
        _title = title;
        _credit = subtitle;
        return this;
    }

    /// <summary>Keeps a trifle from filling the plot.</summary>
    public Chart SpanningAtLeast(double range)
    {
        _model.Axes[1].MinimumRange = range;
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

    /// <summary>What another line is compared with.</summary>
    /// <param name="like">The position of that line, whose colour it takes.</param>
    public Chart Dashed(string name, IEnumerable<(double X, double Y)> points, int like)
    {
        var line = new LineSeries
        {
            Title = Literal(name),
            Color = Colours[like],
            LineStyle = LineStyle.Dash,
            StrokeThickness = 1.2,
        };
        line.Points.AddRange(points.Select(Point));
        _model.Series.Add(line);
        return this;
    }

    /// <summary>Thin grey lines under one name.</summary>
    public Chart Strands(string name, IEnumerable<(double X, double Y)[]> lines)
    {
        foreach (var (index, points) in lines.Index())
        {
            var line = new LineSeries
            {
                Title = index == 0 ? name : null,
                Color = OxyColor.FromAColor(130, OxyColors.DimGray),
                StrokeThickness = 0.7,
            };
            line.Points.AddRange(points.Select(Point));
            _model.Series.Add(line);
        }

        return this;
    }

    /// <summary>Points that stand out. The legend names them, where no label can collide with another.</summary>
    public Chart Marks(string name, IEnumerable<(double X, double Y)> points)
    {
        var marks = new ScatterSeries
        {
            Title = Literal(name),
            MarkerType = MarkerType.Diamond,
            MarkerSize = 3.5,
            MarkerFill = OxyColors.Black,
        };
        marks.Points.AddRange(points.Select(Point).Where(point => point.IsDefined()).Select(point => new ScatterPoint(point.X, point.Y)));
        marks.RenderInLegend = marks.Points.Count > 0;
        _model.Series.Add(marks);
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

    /// <param name="note">What must stay with the figure when it is taken out of its page.</param>
    public string Svg(string note = "")
    {
        var (above, below) = Texts(note);
        var height = HeightWith(note);
        using var stream = new MemoryStream();
        using (var canvas = new SvgRenderContext(stream, Width, height, isDocument: false, new RoomyText(), OxyColors.White))
        {
            IPlotModel plot = _model;
            plot.Update(true);
            plot.Render(canvas, new(0, above.Height, Width, Height));
            above.Draw(canvas, Margin, Margin);
            var top = above.Height + Height;
            foreach (var block in below)
            {
                block.Draw(canvas, Margin, top);
                top += block.Height;
            }

            canvas.Complete();
            canvas.Flush();
        }

        return Encoding
            .UTF8.GetString(stream.ToArray())
            .Replace("<svg ", $"<svg viewBox=\"0 0 {Width} {height}\" ")
            .Replace("font-family=\"Arial\"", "font-family=\"Arial, Helvetica, sans-serif\"")
            .TrimStart('\uFEFF');
    }

    /// <summary>That of <see cref="Svg"/>.</summary>
    public int HeightWith(string note = "")
    {
        var (above, below) = Texts(note);
        return above.Height + Height + below.Sum(block => block.Height);
    }

    private (TextBlock Above, TextBlock[] Below) Texts(string note)
    {
        const int Room = Width - 2 * Margin;
        return (new(_title, Room, Size: 15) { IsBold = true }, [new(_credit, Room, Size: 11), new(note, Room, Size: 11)]);
    }

    private static DataPoint Point((double X, double Y) point) => Math.Abs(point.Y) < 1e12 ? new(point.X, point.Y) : DataPoint.Undefined;

    private static LinearAxis Scale(AxisPosition position, string title) => Styled(new LinearAxis { Position = position }, title);

    private static LinearAxis Styled(LinearAxis axis, string? title)
    {
        var isUpright = axis.Position == AxisPosition.Left;
        axis.Title = title;
        axis.AxisTitleDistance = isUpright ? 14 : 8;
        axis.TicklineColor = OxyColors.Gray;
        axis.MinorTickSize = 0;
        axis.IntervalLength = isUpright ? 28 : 60;
        axis.MinimumMajorStep = title == "year" ? 1 : 0;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(235, 235, 235);
        axis.MinimumPadding = axis.MaximumPadding = isUpright ? 0.03 : 0.005;
        return axis;
    }

    /// <summary>The library would set _{…} and ^{…} as mathematics.</summary>
    private static string? Literal(string? text) =>
        text is null ? null : TextTable.Printable(text).Replace("_{", "_ {").Replace("^{", "^ {");
}
