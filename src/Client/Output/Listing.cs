using System.Globalization;

namespace Grid.Client.Output;

internal enum OutputFormat
{
    Text,
    Csv,
    Json,
    Markdown,
    Latex,
}

/// <summary>A number that CSV and JSON give in full, and the other formats round and mark.</summary>
internal readonly record struct Rounded(double Value, int Decimals, string Mark = "")
{
    /// <summary>Three decimals, and fewer from 10 up, so that an exploded error does not widen its column.</summary>
    public static Rounded Narrow(double value, string mark) =>
        new(
            value,
            value switch
            {
                >= 1000 => 0,
                >= 100 => 1,
                >= 10 => 2,
                _ => 3,
            },
            mark
        );

    public override string ToString() =>
        !double.IsFinite(Value)
            ? (
                double.IsNaN(Value) ? ""
                : Value > 0 ? "inf"
                : "-inf"
            )
            : Value.ToString(Math.Abs(Value) >= 1e6 ? "0e0" : $"F{Decimals}", CultureInfo.InvariantCulture) + Mark;
}

/// <summary>A table of results. A cell is text, a number, <see cref="Rounded"/>, null, or anything else that prints as text.</summary>
internal sealed record Listing(string[] Columns, IEnumerable<object?[]> Rows)
{
    public string? Title { get; init; }

    /// <summary>What a reader must know to use the numbers.</summary>
    public Note[] Notes { get; init; } = [];

    /// <summary>Whether text may split a wide table into blocks, repeating its first column.</summary>
    public bool Splits { get; init; }

    public static bool IsNumber(object? cell) => cell is double or int or long or Rounded;

    /// <summary>A cell as people read it.</summary>
    public static string Display(object? cell) =>
        cell switch
        {
            double number => double.IsNaN(number) ? "" : number.ToString("G6", CultureInfo.InvariantCulture),
            DateOnly date => Words.Date(date),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>Tables with the same columns as one.</summary>
    public static Listing Stack(IReadOnlyList<Listing> parts) =>
        new(parts[0].Columns, parts.SelectMany(part => part.Rows)) { Notes = [.. parts.SelectMany(part => part.Notes).Distinct()] };

    /// <summary>The head of a maturity's column, where null is the trace.</summary>
    public static string Heading(double? months) => months is { } value ? $"{Display(value)}m" : "trace";

    /// <summary>The word for a maturity in months, where null is the trace.</summary>
    public static object Maturity(double? months) => months is { } value ? value : "trace";
}
