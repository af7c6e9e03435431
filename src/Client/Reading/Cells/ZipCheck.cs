using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Cells;

/// <summary>Holds a zip file against its checksums, which .NET 10 does not, and its directory against its files' own headers.</summary>
internal static class ZipCheck
{
    private const int HeaderLength = 30;

    /// <summary>Stored, deflate and deflate64.</summary>
    private static readonly int[] Methods = [0, 8, 9];

    /// <summary>A name has no checksum, and may be all that gives a series its maturity.</summary>
    /// <param name="zip">As <see cref="Archive.OpenZip"/> gives it, and within the limits of size.</param>
    public static void Verify(InputFile file, ZipArchive zip)
    {
        var headers = Headers(file.Bytes);
        foreach (var entry in zip.Entries)
        {
            string[] spellings = [entry.FullName, Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(entry.FullName))];
            var own = headers.FindIndex(header => spellings.Any(name => name.Replace('\\', '/') == header.Name));
            if (own < 0)
            {
                throw new InvalidDataException("its directory does not match its files");
            }

            if (!Methods.Contains(headers[own].Method))
            {
                throw new RefusedException(
                    $"{file.Name}: the archive is packed by a method such as BZip2, which is not read. Unpack it, and pass its files."
                );
            }

            headers.RemoveAt(own);
            using var stream = entry.Open();
            var checksum = new Crc32();
            checksum.Append(stream);
            if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            {
                throw new InvalidDataException($"{Sheet.Quote(entry.FullName)} fails its checksum");
            }
        }
    }

    /// <summary>Whatever looks like the header before a file, with a character for each byte of its name.</summary>
    private static List<(string Name, int Method)> Headers(ReadOnlySpan<byte> bytes)
    {
        var headers = new List<(string, int)>();
        while (bytes.IndexOf("PK\x03\x04"u8) is >= 0 and var start && headers.Count <= 2 * Limits.ArchiveMembers)
        {
            var header = bytes[start..];
            var length = header.Length < HeaderLength ? 0 : BinaryPrimitives.ReadUInt16LittleEndian(header[26..]);
            if (length is > 0 and < 4096 && HeaderLength + length <= header.Length)
            {
                var name = Encoding.Latin1.GetString(header.Slice(HeaderLength, length)).Replace('\\', '/');
                headers.Add((name, BinaryPrimitives.ReadUInt16LittleEndian(header[8..])));
            }

            bytes = header[4..];
        }

        return headers;
    }
}
