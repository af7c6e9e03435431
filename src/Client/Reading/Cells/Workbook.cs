using System.Globalization;
using ExcelDataReader;
using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Cells;

/// <summary>Reads Excel workbooks, old and new, into the cells that a text file would have.</summary>
internal static class Workbook
{
    /// <summary>The reader holds all of a workbook's shared texts and styles in memory, at many times their size.</summary>
    private const long LargestOtherPart = 32 << 20;

    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        Archive.IsZip(bytes) || bytes.StartsWith([(byte)0xD0, (byte)0xCF, (byte)0x11, (byte)0xE0]);

    public static IReadOnlyList<Sheet> Read(InputFile file, RowCollector collector)
    {
        try
        {
            if (Archive.IsZip(file.Bytes))
            {
                CheckArchive(file, collector);
            }

            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Bytes, writable: false));
            var sheets = new List<Sheet>();
            do
            {
                var rows = new List<Row>();
                for (var line = 1; reader.Read(); line++)
                {
                    collector.Add(rows, line, Cells(reader));
                }

                sheets.Add(new(file.Name, reader.Name, rows));
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception fault) when (fault is not (RefusedException or OutOfMemoryException))
        {
            // A damaged workbook surfaces as any kind of exception from the archive, XML and workbook layers.
            throw new RefusedException(
                $"{file.Name}: the file cannot be read as an Excel workbook ({fault.Message}). If it is an archive, unpack it; "
                    + "otherwise save it again, or as CSV."
            );
        }
    }

    /// <summary>The archive's own figures can be trusted: the decompressor stops at an entry's declared size.</summary>
    private static void CheckArchive(InputFile file, RowCollector collector)
    {
        using var archive = Archive.OpenZip(file);
        collector.UnpackedBytes += archive.Entries.Sum(entry => (double)entry.Length);
        var tooLarge =
            collector.UnpackedBytes > Limits.UnpackedWorkbookBytes
            || archive.Entries.Any(entry =>
                entry.Length > LargestOtherPart && !entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)
            );
        if (tooLarge)
        {
            throw new RefusedException(
                $"{file.Name}: the workbook unpacks to more than the limit of {Limits.UnpackedWorkbookBytes >> 20} MB "
                    + $"({LargestOtherPart >> 20} MB for a part that is no sheet). Save the sheet that you need as CSV."
            );
        }

        try
        {
            ZipCheck.Verify(file, archive);
        }
        catch (InvalidDataException fault)
        {
            throw Archive.Damaged(file, fault);
        }
    }

    private static string[] Cells(IExcelDataReader reader)
    {
        var count = reader.FieldCount;
        while (count > 0 && reader.IsDBNull(count - 1))
        {
            count--;
        }

        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(column =>
                    reader.GetValue(column) switch
                    {
                        null => "",
                        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
                        double number when reader.GetNumberFormatString(column)?.EndsWith("0%", StringComparison.Ordinal) == true =>
                            string.Create(CultureInfo.InvariantCulture, $"{100 * number:R}%"),
                        var value => DelimitedText.Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
                    }
                ),
        ];
    }
}
