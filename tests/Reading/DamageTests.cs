using System.Text;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Yields;
using Grid.Grains.Contracts;

namespace Grid.Tests.Reading;

public sealed class DamageTests
{
    private static readonly string[] Rows = ["date,2Y,10Y", "2020-01,1.5,2.5", "2020-02,1.6,2.7", "2020-03,1.4,2.4"];

    [Theory]
    [InlineData("zip")]
    [InlineData("gz")]
    [InlineData("xlsx")]
    public void No_flipped_bit_and_no_cut_gives_other_yields(string kind)
    {
        // The names of the zip file's members are all that tells their maturities, and differ in one bit.
        byte[] whole = kind switch
        {
            "zip" => Archives.Zip(("2Y.csv", Bytes("date,yield", "2020-01,1.5")), ("3Y.csv", Bytes("date,yield", "2020-01,1.75"))),
            "gz" => [.. Archives.Gzip(Bytes(Rows[..3])), .. Archives.Gzip(Bytes(Rows[3..]))],
            _ => Workbooks.Of(("curve", Rows)),
        };
        var expected = Read(whole);
        IEnumerable<byte> Flipped(int bit) => whole.Select((own, i) => (byte)(own ^ (i == bit / 8 ? 1 << (bit % 8) : 0)));
        var flipped = Enumerable.Range(0, 8 * whole.Length).Select(Flipped);

        // A gzip file that is cut between two members is a whole one.
        var cuts = Enumerable.Range(1, whole.Length - 1).Except([Archives.Gzip(Bytes(Rows[..3])).Length]).Select(whole.Take);
        var readings = flipped.Concat(cuts).Select(damaged => Read([.. damaged])).ToArray();
        Assert.NotNull(expected);
        Assert.All(readings.OfType<string>(), reading => Assert.Equal(expected, reading));
        Assert.InRange(readings.Count(reading => reading is null), readings.Length / 2, readings.Length);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(3, false)]
    [InlineData(512, false)]
    [InlineData(0, true)]
    [InlineData(512, true)]
    public void A_gzip_file_may_end_in_an_empty_member_and_in_zeros(int zeros, bool hasEmptyMember)
    {
        byte[] empty = hasEmptyMember ? [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 3, .. new byte[9]] : [];
        Assert.Equal(Read(Bytes(Rows)), Read([.. Archives.Gzip(Bytes(Rows)), .. empty, .. new byte[zeros]]));
    }

    [Fact]
    public void A_zip_file_of_another_method_is_not_called_damaged()
    {
        const byte BZip2 = 12;
        var zip = Archives.Zip(("y.csv", Bytes(Rows)));
        zip[8] = zip[zip.AsSpan().IndexOf("PK\x01\x02"u8) + 10] = BZip2;
        Assert.Contains("BZip2, which is not read. Unpack it", Assert.Throws<RefusedException>(new InputFile("y.zip", zip).Sheets).Message);
    }

    private static byte[] Bytes(params string[] lines) => Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\n")));

    /// <summary>Null if the file is refused.</summary>
    private static string? Read(byte[] bytes)
    {
        try
        {
            return Samples.Csv(YieldReader.Read([new("y", bytes)], new(), new(), []).Panel);
        }
        catch (RefusedException)
        {
            return null;
        }
    }
}
