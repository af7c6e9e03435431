using System.IO.Compression;
using System.Text;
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
                return [new(file.Name, Gzip.Unpack(file.Bytes, Limits.FileBytes) ?? throw TooLarge(file))];
            }

            return IsZip(file.Bytes) ? FromZip(file) : [file];
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw Damaged(file, fault);
        }
    }

    public static RefusedException Damaged(InputFile file, Exception fault) =>
        new($"{file.Name}: the file is damaged or locked ({fault.Message}). Download or save it again.");

    /// <summary>A name that is not marked as UTF-8 has a character for each of its bytes.</summary>
    public static ZipArchive OpenZip(InputFile file) =>
        file.Bytes.AsSpan().Count("PK\x01\x02"u8) > Limits.ArchiveMembers
            ? throw new RefusedException($"{file.Name}: the archive has more than the limit of {Limits.ArchiveMembers:N0} files.")
            : new(new MemoryStream(file.Bytes, writable: false), ZipArchiveMode.Read, leaveOpen: false, Encoding.Latin1);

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
        if (zip.Entries.Sum(entry => (double)entry.Length) > Limits.FileBytes)
        {
            throw TooLarge(file);
        }

        if (entries.Length == 0 || entries.Any(entry => entry.IsEncrypted))
        {
            throw new RefusedException($"{file.Name}: the archive is empty or needs a password. Unpack it, and pass its files.");
        }

        ZipCheck.Verify(file, zip);
        InputFile Member(ZipArchiveEntry entry, string name)
        {
            using var stream = entry.Open();
            return new($"{file.Name}/{name}", InputFile.ReadAtMost(stream, entry.Length) ?? throw TooLarge(file));
        }

        return [.. entries.Zip(Names(entries), Member).OrderBy(member => member.Name, StringComparer.Ordinal)];
    }

    /// <summary>Windows writes names in its own code page, which is guessed from all of them as a text file's is.</summary>
    private static IEnumerable<string> Names(ZipArchiveEntry[] entries)
    {
        var names = Array.ConvertAll(entries, entry => entry.FullName);
        if (names.Any(name => name.Any(letter => letter > 0xFF)))
        {
            return names;
        }

        var encoding = new InputFile("", Encoding.Latin1.GetBytes(string.Join(' ', names))).GuessEncoding();
        return names.Select(name => encoding.GetString(Encoding.Latin1.GetBytes(name)));
    }

    private static RefusedException TooLarge(InputFile file) =>
        new(
            $"{file.Name}: the archive unpacks to more than the limit of {Limits.FileBytes >> 20} MB. Unpack it, "
                + "and keep the part that you need."
        );
}
