using Grid.Client.Data;
using Grid.Client.Output;
using Grid.Grains.Contracts;

namespace Grid.Client.Report;

/// <summary>Makes figures that can go on a slide alone: each carries its title, the date of its quotes and their source.</summary>
internal sealed class Slide(RunDefinition definition)
{
    private const int MostFiles = 2;

    /// <summary>The date and the source, with whatever every output of these data must say.</summary>
    public string Credit
    {
        get
        {
            var quoted = definition.HoldsAverages() ? "Monthly averages to" : "Quotes of";
            return $"{quoted} {Caveats.LastQuote(definition)}. Source: {Source}; Yield Grid.";
        }
    }

    /// <summary>The publishers of the data sets that the product knows, and otherwise the files' names.</summary>
    private string Source
    {
        get
        {
            var names = definition.Sources.Select(source => Known(source)?.Publisher ?? source.Name).Distinct().ToArray();
            var more = names.Length > MostFiles ? $" and {names.Length - MostFiles} more" : "";
            return definition.Simulated ? Caveats.Simulated : string.Join(", ", names.Take(MostFiles)) + more;
        }
    }

    /// <param name="caption">What the page says under it.</param>
    public Figure Of(string name, string title, Chart chart, string caption) => new(name, caption, chart.Titled(title, Credit));

    /// <summary>Anyone may give a file any name, so its content decides. Only a live series has nothing but its name to go by.</summary>
    private static DataSet? Known(DataSource source) =>
        DataSet.All.FirstOrDefault(set =>
            set.IsLive ? set.File == source.Name : set.Sha256.Equals(source.Sha256, StringComparison.OrdinalIgnoreCase)
        );
}
