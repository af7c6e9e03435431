using System.IO.Enumeration;
using System.Text.RegularExpressions;
using Grid.Client.Reading.Labels;

namespace Grid.Client.Reading.Yields;

/// <summary>How much a text may say of a series.</summary>
internal enum LabelRole
{
    /// <summary>Its maturity and its kind.</summary>
    Names,

    /// <summary>Its kind alone: the text is the same over every series, or stands in a row of units, sources or the like.</summary>
    Describes,

    /// <summary>Nothing, though the user can choose the series by it.</summary>
    Selects,
}

/// <param name="Caption">The text at the head of the label's row or column, such as "years:".</param>
internal sealed record Label(string Text, LabelRole Role = LabelRole.Names, string Caption = "");

/// <summary>A column of a wide table, or the rows of a long table that share a label.</summary>
/// <param name="Labels">Its texts, the nearest to the data first.</param>
internal sealed partial record LabelledSeries(Label[] Labels, int Column, IReadOnlyList<Dated> Rows)
{
    /// <summary>What tells it from other series in the same column and under the same label, such as a country.</summary>
    public string? Group { get; init; }

    public MaturityLabel Meaning { get; init; }

    /// <summary>The label that gave the maturity.</summary>
    public Label? Source { get; init; }

    /// <summary>Why the maturity cannot be trusted, with the remedy. It stops the reading if the series is wanted.</summary>
    public string? Doubt { get; init; }

    public IEnumerable<string> Texts => Labels.Select(label => label.Text);

    /// <summary>Its column's number, which serves where labels are missing or alike.</summary>
    public string Position => $"#{Column + 1}";

    public string Name => Group is null ? OwnName : $"{Group} {OwnName}";

    /// <summary>The nearest label that is its own, unlike a "PX_LAST" over every column.</summary>
    public string OwnName => Labels.OrderBy(label => UnitRowText().IsMatch(label.Text)).FirstOrDefault()?.Text ?? Position;

    public bool Matches(string pattern) => Texts.Append(Position).Any(text => FileSystemName.MatchesSimpleExpression(pattern, text));

    public IEnumerable<Quote> Quotes(DatedTable table)
    {
        var name = Name;
        return Rows.Select(dated => new Quote(dated, table.Number(dated.Row, Column, name)));
    }

    [GeneratedRegex(@"^(%|percent.*|prozent)$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitRowText();
}
