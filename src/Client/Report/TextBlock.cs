using System.Globalization;
using Grid.Client.Output;
using OxyPlot;

namespace Grid.Client.Report;

/// <summary>A paragraph in a picture. Neither SVG nor the chart library breaks lines.</summary>
/// <param name="Width">The room that it has, in pixels, as is its size.</param>
internal sealed record TextBlock(string Text, int Width, int Size)
{
    private const int SpaceBelow = 6;

    private readonly RoomyText _ruler = new();

    public bool IsBold { get; init; }

    public int LineHeight => Size + 4;

    /// <summary>Zero without text.</summary>
    public int Height => Lines.Length == 0 ? 0 : Lines.Length * LineHeight + SpaceBelow;

    public string[] Lines => field ??= [.. Break()];

    private double Weight => IsBold ? FontWeights.Bold : FontWeights.Normal;

    public void Draw(IRenderContext canvas, int left, int top)
    {
        var colour = OxyColor.Parse(IsBold ? "#1A1A1A" : "#4D4D4D");
        foreach (var (index, line) in Lines.Index())
        {
            canvas.DrawText(new(left, top + index * LineHeight), line, colour, "Arial", Size, Weight);
        }
    }

    private bool Fits(string line) => _ruler.MeasureText(line, "Arial", Size, Weight).Width <= Width;

    /// <summary>Between words, and inside one only if it is longer than a line.</summary>
    private IEnumerable<string> Break()
    {
        var line = "";
        foreach (var word in TextTable.Printable(Text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            var joint = line.Length == 0 ? "" : " ";
            foreach (var piece in Fits(word) ? [word] : Letters(word))
            {
                if (line.Length > 0 && !Fits(line + joint + piece))
                {
                    yield return line;
                    line = joint = "";
                }

                line += joint + piece;
                joint = "";
            }
        }

        if (line.Length > 0)
        {
            yield return line;
        }
    }

    private static IEnumerable<string> Letters(string word) =>
        StringInfo.ParseCombiningCharacters(word).Select(start => StringInfo.GetNextTextElement(word, start));
}
