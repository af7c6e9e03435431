using System.IO.Compression;

namespace Grid.Client.Reading.Cells;

/// <summary>
/// Unpacks a gzip file whole or not at all. The decompressor checks each member's CRC, but just stops at a cut or at stray bytes.
/// So a member of our own is put behind the file, which comes out only if all before it were whole.
/// </summary>
internal static class Gzip
{
    /// <summary>A file may be padded with zeros, and this many of them can be the end of its last member.</summary>
    private const int MostOwnZeros = 9;

    private static readonly byte[] Seal = Guid.NewGuid().ToByteArray();

    /// <summary>Null if it is longer than the limit.</summary>
    public static byte[]? Unpack(byte[] file, long limit)
    {
        var unpadded = file.AsSpan().LastIndexOfAnyExcept((byte)0) + 1;
        foreach (var length in Enumerable.Range(unpadded, MostOwnZeros + 1).Where(length => length < file.Length).Prepend(file.Length))
        {
            try
            {
                using var stream = new GZipStream(Sealed(file.AsSpan(..length)), CompressionMode.Decompress);
                var bytes = InputFile.ReadAtMost(stream, limit + Seal.Length);
                if (bytes is null || bytes.AsSpan().EndsWith(Seal))
                {
                    return bytes?[..^Seal.Length];
                }
            }
            catch (InvalidDataException)
            {
                // Another length may be the right one.
            }
        }

        throw new InvalidDataException("it ends too soon, or fails its checksum");
    }

    private static MemoryStream Sealed(ReadOnlySpan<byte> file)
    {
        var stream = new MemoryStream();
        stream.Write(file);
        using (var member = new GZipStream(stream, CompressionLevel.Fastest, leaveOpen: true))
        {
            member.Write(Seal);
        }

        stream.Position = 0;
        return stream;
    }
}
