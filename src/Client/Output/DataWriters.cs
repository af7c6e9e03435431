using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using CsvHelper;
using CsvHelper.Configuration;

namespace Grid.Client.Output;

/// <summary>Long tables at full precision, for programs. A number that is missing or infinite is empty in CSV and null in JSON.</summary>
internal static class DataWriters
{
    public static void Csv(Listing listing, TextWriter output)
    {
        using var csv = new CsvWriter(output, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" }, leaveOpen: true);
        foreach (var row in listing.Rows.Prepend(listing.Columns))
        {
            foreach (var cell in row)
            {
                csv.WriteField(Listing.IsNumber(cell) ? Exact(cell) : Inert(Listing.Display(cell)));
            }

            csv.NextRecord();
        }
    }

    /// <summary>An array with one object per row, each on a line.</summary>
    public static void Json(Listing listing, TextWriter output)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        var separator = "";
        output.Write('[');
        foreach (var row in listing.Rows)
        {
            json.WriteStartObject();
            foreach (var (column, cell) in listing.Columns.Zip(row))
            {
                json.WritePropertyName(column);
                if (cell is null || Listing.IsNumber(cell))
                {
                    json.WriteRawValue(Exact(cell) is { Length: > 0 } number ? number : "null", skipInputValidation: true);
                }
                else
                {
                    json.WriteStringValue(Listing.Display(cell));
                }
            }

            json.WriteEndObject();
            json.Flush();
            output.Write($"{separator}\n{Encoding.UTF8.GetString(buffer.WrittenSpan)}");
            separator = ",";
            buffer.ResetWrittenCount();
            json.Reset();
        }

        output.Write("\n]\n");
    }

    private static string Exact(object? cell) =>
        cell switch
        {
            Rounded rounded => Exact(rounded.Value),
            double number => double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : "",
            _ => Listing.Display(cell),
        };

    /// <summary>A spreadsheet would run text that starts like a formula, unless an apostrophe comes first.</summary>
    private static string Inert(string text) =>
        TextTable.Printable(text) is var safe && safe is ['=' or '+' or '-' or '@', ..] ? "'" + safe : safe;
}
