using System.IO.Compression;

namespace Grid.Tests.Reading;

/// <summary>The least that makes an .xlsx file.</summary>
internal static class Workbooks
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <param name="sheets">Each with its rows, whose cells stand between commas.</param>
    public static byte[] Of(params (string Name, IEnumerable<string> Rows)[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            void Add(string name, params IEnumerable<string> parts)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
                foreach (var part in parts)
                {
                    writer.Write(part);
                }
            }

            Add(
                "xl/workbook.xml",
                [
                    $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>",
                    .. sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>"),
                    "</sheets></workbook>",
                ]
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                [
                    "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>",
                    .. sheets.Select((_, i) => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/s{i}.xml'/>"),
                    "</Relationships>",
                ]
            );
            foreach (var (i, sheet) in sheets.Index())
            {
                Add(
                    $"xl/worksheets/s{i}.xml",
                    sheet.Rows.Select(Row).Prepend($"<worksheet xmlns='{Main}'><sheetData>").Append("</sheetData></worksheet>")
                );
            }
        }

        return bytes.ToArray();
    }

    private static string Row(string cells) =>
        $"<row>{string.Concat(cells.Split(',').Select(Cell))}</row>";

    private static string Cell(string cell) =>
        cell.Length < 20 && double.TryParse(cell, out _) ? $"<c><v>{cell}</v></c>" : $"<c t='inlineStr'><is><t>{cell}</t></is></c>";
}
