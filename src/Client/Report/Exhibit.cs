using Grid.Client.Output;

namespace Grid.Client.Report;

/// <summary>Something in a report. One that has a horizon or period is shown only while that is chosen.</summary>
/// <param name="Name">Says what it is in a few words, and becomes its file's name.</param>
internal abstract record Exhibit(string Name)
{
    public int? Horizon { get; init; }

    /// <summary>The position among the study's periods, of which the whole is the first.</summary>
    public int? Period { get; init; }

    /// <summary>Letters, digits and hyphens only, whatever the user has named.</summary>
    public string FileStem =>
        string.Join(
            '-',
            string.Concat(
                    $"{Name[..Math.Min(Name.Length, 100)]}{(Horizon is null ? "" : $" h{Horizon}")}".Select(letter =>
                        char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' '
                    )
                )
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );
}

internal sealed record Paragraph(string Text, bool IsWarning = false) : Exhibit("")
{
    /// <summary>Whether it is the answer that a briefing opens with.</summary>
    public bool IsLead { get; init; }
}

internal sealed record Verbatim(string Name, string Text) : Exhibit(Name);

internal sealed record Figure(string Name, string Caption, Chart Chart) : Exhibit(Name)
{
    /// <param name="prefix">Keeps the ids of the figures' clipping paths apart, which each figure counts from one.</param>
    public string SvgAmongOthers(string prefix) =>
        Chart.Svg().Replace("<clipPath id=\"", $"<clipPath id=\"{prefix}").Replace(" clip-path=\"url(#", $" clip-path=\"url(#{prefix}");
}

/// <param name="Data">What the CSV file holds, if that is more than the table shows.</param>
internal sealed record Table(string Name, Listing Listing, Listing? Data = null) : Exhibit(Name)
{
    /// <summary>By row and column, the value whose rank in its column shades a cell; NaN for no shade.</summary>
    public double[][]? Ranked { get; init; }
}

internal sealed record Section(string Title, Exhibit[] Exhibits);

/// <summary>A run's report, before it becomes a page or files.</summary>
/// <param name="Caveat">What a figure or table must say when it is taken out of the report.</param>
internal sealed record RunReport(string Title, string Subtitle, int[] Horizons, string[] Periods, Section[] Sections, string Caveat);
