using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;
using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Cells;

/// <summary>The bytes of a user's file, under the name that messages give it.</summary>
internal sealed record InputFile(string Name, byte[] Bytes)
{
    /// <summary>
    /// Japanese, Korean, and simplified and traditional Chinese code pages, with words such as "year", "date" and "yield".
    /// </summary>
    private static readonly (int Page, string Words)[] EastAsian =
    [
        (932, "年 日付 基準日 ヶ月 国債"),
        (949, "년 개월 일자 날짜 금리 국고채 수익률"),
        (936, "年 日期 个月 期限 收益率 国债"),
        (950, "年 日期 個月 期限 殖利率 公債"),
    ];

    static InputFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public string Sha256 => field ??= Convert.ToHexStringLower(SHA256.HashData(Bytes));

    public static InputFile Read(string path, long limit = Limits.FileBytes)
    {
        try
        {
            using var stream = File.OpenRead(path);
            return new(
                path,
                ReadAtMost(stream, limit) ?? throw new RefusedException($"{path}: the file is larger than the limit of {limit >> 20} MB.")
            );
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

    /// <summary>The table that a program has sent under a name, or else the file of that path.</summary>
    public static InputFile SentOrRead(IReadOnlyDictionary<string, InputFile> sent, string path, string folder = "") =>
        sent.GetValueOrDefault(path) ?? Read(Path.Combine(folder, path));

    /// <summary>Null if the stream is longer. A pipe has no length, so the limit is also kept while copying.</summary>
    public static byte[]? ReadAtMost(Stream stream, long limit)
    {
        if (stream.CanSeek && stream.Length > limit)
        {
            return null;
        }

        using var copy = new MemoryStream(stream.CanSeek ? (int)stream.Length : 0);
        var buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0;)
        {
            if (copy.Length + count > limit)
            {
                return null;
            }

            copy.Write(buffer, 0, count);
        }

        return copy.Length == copy.Capacity ? copy.GetBuffer() : copy.ToArray();
    }

    /// <summary>
    /// Every sheet of a workbook, or the one of a text file. An archive gives those of all its files, under one set of limits.
    /// </summary>
    public IReadOnlyList<Sheet> Sheets()
    {
        var (members, collector, sheets) = (Archive.Unpack(this), new RowCollector(Name), new List<Sheet>());
        var documents = Array.FindAll(members, member => IsDocument(member.Name));
        foreach (var member in documents.Length < members.Length ? members.Except(documents) : members)
        {
            ForeignFormat.Refuse(member);
            sheets.AddRange(Workbook.Recognises(member.Bytes) ? Workbook.Read(member, collector) : [DelimitedText.Read(member, collector)]);
        }

        return sheets;
    }

    /// <summary>The text in the encoding that its byte-order mark names, or else the one that its bytes fit.</summary>
    public StreamReader OpenText() =>
        new(new MemoryStream(Bytes, writable: false), GuessEncoding(), detectEncodingFromByteOrderMarks: true);

    public Encoding GuessEncoding()
    {
        var head = Bytes.AsSpan(0, Math.Min(Bytes.Length, 4096));
        if (head.Count((byte)0) > head.Length / 4)
        {
            return head.IndexOf((byte)0) % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        if (Utf8.IsValid(Bytes))
        {
            return Encoding.UTF8;
        }

        // In Windows-1252 these words' bytes would be nonsense such as a closing quote with an N stuck to it.
        int Hits((int Page, string Words) script) =>
            script.Words.Split(' ').Count(word => Bytes.AsSpan().IndexOf(Encoding.GetEncoding(script.Page).GetBytes(word)) >= 0);
        var likeliest = EastAsian.MaxBy(Hits);
        return Encoding.GetEncoding(Hits(likeliest) > 0 ? likeliest.Page : 1252);
    }

    /// <summary>What publishers pack beside their data.</summary>
    private static bool IsDocument(string name) =>
        Path.GetExtension(name).ToLowerInvariant() is ".pdf" or ".html" or ".htm" or ".xml" or ".json" or ".md" or ".doc" or ".docx"
        || Path.GetFileName(name).StartsWith("readme", StringComparison.OrdinalIgnoreCase);
}
