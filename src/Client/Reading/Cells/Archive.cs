using System.IO.Compression;
using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Cells;

/// <summary>Unpacks .gz and .zip files in memory. What comes out is held to the limit of a plain file.</summary>
internal static class Archive
{
    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\x03\x04"u8);

    /// <summary>The files inside, or the file itself if it is no archive. A workbook is a zip file too, and stays whole.</summary>
    public static InputFile[] Unpack(InputFile file)
    {
        try
        {
            if (file.Bytes is [0x1F, 0x8B, ..])
            {
                return [FromGzip(file)];
            }

            return IsZip(file.Bytes) ? FromZip(file) : [file];
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new RefusedException($"{file.Name}: the file is damaged or locked ({fault.Message}). Download or save it again.");
        }
    }

    public static ZipArchive OpenZip(InputFile file) =>
        file.Bytes.AsSpan().Count("PK\x01\x02"u8) > Limits.ArchiveMembers
            ? throw new RefusedException($"{file.Name}: the archive has more than the limit of {Limits.ArchiveMembers:N0} files.")
            : new(new MemoryStream(file.Bytes, writable: false));

    /// <summary>A stream that is cut short just ends, so its length is checked against the one in the last four bytes.</summary>
    private static InputFile FromGzip(InputFile file)
    {
        using var stream = new GZipStream(new MemoryStream(file.Bytes, writable: false), CompressionMode.Decompress);
        var bytes = InputFile.ReadAtMost(stream, Limits.FileBytes) ?? throw TooLarge(file);
        var declared = file.Bytes.Length < 18 ? -1L : BitConverter.ToUInt32(file.Bytes, file.Bytes.Length - 4);
        var joined = file.Bytes.AsSpan(1).IndexOf([(byte)0x1F, (byte)0x8B, (byte)8]) >= 0;
        return declared == bytes.Length || (joined && declared > 0 && declared < bytes.Length)
            ? new(file.Name, bytes)
            : throw new InvalidDataException("it ends too soon");
    }

    /// <summary>The archive's own figures can be trusted: the decompressor stops at an entry's declared size.</summary>
    private static InputFile[] FromZip(InputFile file)
    {
        using var zip = OpenZip(file);
        if (zip.Entries.Any(entry => entry.FullName.Replace('\\', '/').StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
        {
            return [file];
        }

        if (zip.GetEntry("mimetype") is not null && zip.GetEntry("content.xml") is not null)
        {
            throw new RefusedException($"{file.Name}: this is an OpenDocument file, which is not read. Save it as .xlsx or CSV.");
        }

        // macOS adds a hidden twin of every file.
        var entries = zip.Entries.Where(entry => entry.Length > 0 && !entry.Name.StartsWith('.')).ToArray();
        if (entries.Sum(entry => (double)entry.Length) > Limits.FileBytes)
        {
            throw TooLarge(file);
        }

        if (entries.Length == 0 || entries.Any(entry => entry.IsEncrypted))
        {
            throw new RefusedException($"{file.Name}: the archive is empty or needs a password. Unpack it, and pass its files.");
        }

        return
        [
            .. entries
                .OrderBy(entry => entry.FullName, StringComparer.Ordinal)
                .Select(entry =>
                {
                    using var stream = entry.Open();
                    return new InputFile(
                        $"{file.Name}/{entry.FullName}",
                        InputFile.ReadAtMost(stream, entry.Length) ?? throw TooLarge(file)
                    );
                }),
        ];
    }

    private static RefusedException TooLarge(InputFile file) =>
        new(
            $"{file.Name}: the archive unpacks to more than the limit of {Limits.FileBytes >> 20} MB. Unpack it, "
                + "and keep the part that you need."
        );
}
