using System.Globalization;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>Gives a long table of a study with sweeps a column for the sweep, and one for each varied key.</summary>
internal static class VariantColumns
{
    /// <summary>A table without a <c>model</c> column stays as it is.</summary>
    public static Listing AddTo(Listing listing, Study study)
    {
        var model = Array.IndexOf(listing.Columns, "model");
        if (model < 0 || study.Sweeps.Length == 0)
        {
            return listing;
        }

        string[] keys = [.. study.Sweeps.SelectMany(sweep => sweep.Keys).Distinct()];
        var cells = study
            .Sweeps.SelectMany(sweep => sweep.Variants, (sweep, variant) => (variant.Name, Cells(sweep, variant, keys)))
            .DistinctBy(variant => variant.Name)
            .ToDictionary();
        var blank = new object?[keys.Length + 1];
        return listing with
        {
            Columns = [.. listing.Columns, "sweep", .. keys.Select(key => listing.Columns.Contains(key) ? $"vary_{key}" : key)],
            Rows = listing.Rows.Select(row => (object?[])[.. row, .. cells.GetValueOrDefault(row[model] as string ?? "", blank)]),
        };
    }

    /// <summary>A number stays one, so that JSON does not quote it.</summary>
    public static object? Cell(string? value) =>
        string.IsNullOrEmpty(value) ? null
        : double.TryParse(value, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number
        : value;

    private static object?[] Cells(Sweep sweep, Variant variant, string[] keys) =>
        [sweep.Name, .. keys.Select(key => Cell(variant.Values.ElementAtOrDefault(Array.IndexOf(sweep.Keys, key))))];
}
