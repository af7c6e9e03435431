namespace Grid.Client.Data;

/// <summary>A file that bundled studies use but the product does not ship.</summary>
/// <param name="Sha256">Empty for a live series, whose content changes.</param>
internal sealed record DataSet(string File, string Publisher, string Url, string Sha256)
{
    public static IReadOnlyList<DataSet> All { get; } =
        Bundled.ReadCsv("data-sets", row => new DataSet(row[0]!, row[1]!, row[2]!, row[3]!));

    public bool IsLive => Sha256.Length == 0;

    public static DataSet? Named(string file) => All.FirstOrDefault(set => set.File == file);
}
