using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;
using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Cells;

/// <summary>The bytes of a user's file, under the name that messages give it.</summary>
internal sealed record InputFile(string Name, byte[] Bytes)
{
    static InputFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public string Sha256 => field ??= Convert.ToHexStringLower(SHA256.HashData(Bytes));

    public static InputFile Read(string path, long limit = Limits.FileBytes)
    {
        try
        {
            // A pipe has no length, so the limit is also kept while copying.
            using var stream = File.OpenRead(path);
            using var copy = new MemoryStream(stream.CanSeek && stream.Length <= limit ? (int)stream.Length : 0);
            var buffer = new byte[1 << 16];
            for (int count; (count = stream.Read(buffer)) > 0;)
            {
                if (copy.Length + count > limit || (stream.CanSeek && stream.Length > limit))
                {
                    throw new RefusedException($"{path}: the file is larger than the limit of {limit >> 20} MB.");
                }

                copy.Write(buffer, 0, count);
            }

            return new(path, copy.Length == copy.Capacity ? copy.GetBuffer() : copy.ToArray());
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusedException(
                $"{path}: "
                    + (
                        Directory.Exists(path) ? "this is a folder, not a file."
                        : fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file."
                        : $"the file cannot be read. {fault.Message}"
                    )
            );
        }
    }

    /// <summary>Every sheet of a workbook, or the one of a text file.</summary>
    public IReadOnlyList<Sheet> Sheets() => Workbook.Recognises(Bytes) ? Workbook.Read(this) : [DelimitedText.Read(this)];

    /// <summary>The text in the encoding that its byte-order mark names, or else the one that its bytes fit.</summary>
    public StreamReader OpenText() =>
        new(new MemoryStream(Bytes, writable: false), GuessEncoding(), detectEncodingFromByteOrderMarks: true);

    private Encoding GuessEncoding()
    {
        var head = Bytes.AsSpan(0, Math.Min(Bytes.Length, 4096));
        if (head.Count((byte)0) > head.Length / 4)
        {
            return head.IndexOf((byte)0) % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        // These two bytes are 年, "year", in Shift JIS. In Windows-1252 they would be a closing quote with an N stuck to it.
        return Utf8.IsValid(Bytes)
            ? Encoding.UTF8
            : Encoding.GetEncoding(Bytes.AsSpan().IndexOf([(byte)0x94, (byte)0x4E]) >= 0 ? 932 : 1252);
    }
}
