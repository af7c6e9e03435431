using MathNet.Numerics.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Grid.Client.Report;

/// <summary>Figures over the values of a key, which lie at 0, 1, 2 and so on.</summary>
internal sealed partial class Chart
{
    private const int LettersAcross = 64;
    private const int LabelsUp = 15;

    public static Chart OverValues(string key, string[] values, string up) => new(ValueAxis(AxisPosition.Bottom, key, values), up);

    /// <param name="cells">By the value across and then by the value up. Some must be finite.</param>
    public static Chart HeatMap(string across, string[] columns, string up, string[] rows, double[][] cells)
    {
        var chart = new Chart(ValueAxis(AxisPosition.Bottom, across, columns));
        chart._model.Axes.Add(ValueAxis(AxisPosition.Left, up, rows));

        // The worst tenth share the lightest colour, lest one that explodes leave the others alike.
        var finite = cells.SelectMany(column => column).Where(double.IsFinite).ToArray();
        var palette = OxyPalette.Interpolate(64, OxyColor.Parse("#2B7BBA"), OxyColor.Parse("#F2F7FC"));
        chart._model.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Palette = palette,
                Minimum = finite.Min(),
                Maximum = Math.Max(finite.Percentile(90), finite.Min() + 0.002),
                IntervalLength = 40,
                MinorTickSize = 0,
            }
        );
        var map = new RectangleSeries();
        foreach (var (x, column) in cells.Index())
        {
            var present = column.Index().Where(cell => double.IsFinite(cell.Item));
            map.Items.AddRange(present.Select(cell => new RectangleItem(x - 0.5, x + 0.5, cell.Index - 0.5, cell.Index + 0.5, cell.Item)));
        }

        chart._model.Series.Add(map);
        return chart;
    }

    /// <summary>Labels every value, or as many as there is room for.</summary>
    private static LinearAxis ValueAxis(AxisPosition position, string key, string[] values)
    {
        const int Longest = 20;
        var labels = Array.ConvertAll(values, value => Literal(value.Length > Longest ? value[..(Longest - 1)] + "…" : value)!);
        var room = position == AxisPosition.Left ? LabelsUp : LettersAcross / (labels.Max(label => label.Length) + 2);
        var axis = Scale(position, key);
        axis.Minimum = -0.5;
        axis.Maximum = values.Length - 0.5;
        axis.MajorStep = Math.Ceiling((double)values.Length / room);
        axis.MajorGridlineStyle = LineStyle.None;
        axis.LabelFormatter = place => labels.ElementAtOrDefault((int)Math.Round(place)) ?? "";
        return axis;
    }
}
