using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Cells;

/// <summary>Formats that are not read. Each is refused by name, with the way to a file that is.</summary>
internal static class ForeignFormat
{
    private const string Unpack = "Unpack it, or pack its files as .zip or .gz";

    /// <summary>A format is told by how its files begin, or where that says little by their extension.</summary>
    private static readonly (string Name, string[] Starts, string[] Extensions, string Remedy)[] Formats =
    [
        ("a Stata file", ["<stata_dta>"], [".dta"], "In Stata, save it as CSV with `export delimited`"),
        ("a MATLAB file", ["MATLAB 5.0", "MATLAB 7."], [".mat"], "In MATLAB, save the dates and values as CSV with `writetable`"),
        ("a Parquet file", ["PAR1"], [], "Save it as CSV, in pandas with `read_parquet(...).to_csv(...)`"),
        ("an Arrow or Feather file", ["ARROW1", "FEA1"], [], "Save it as CSV, in pandas with `read_feather(...).to_csv(...)`"),
        ("an R data file", ["RDX2\n", "RDX3\n"], [".rds", ".rda", ".rdata"], "In R, save it as CSV with `write.csv`"),
        ("a SAS file", [], [".sas7bdat", ".xpt"], "In SAS, save it as CSV with `proc export`"),
        ("an EViews workfile", [], [".wf1", ".wf2"], "In EViews, save it as CSV"),
        (
            "a web page in HTML",
            ["<!doctype html", "<html", "<table"],
            [],
            "Download the data as CSV, or open it in Excel and save it as CSV"
        ),
        ("an XML file", ["<?xml"], [".xml"], "Download the publisher's CSV in its place, or import it into Excel and save it as CSV"),
        ("a JSON file", ["{", "[{", "[[", "[\n", "[\r"], [], "Download the publisher's CSV in its place, or save its table as CSV"),
        ("a PDF document", ["%PDF-"], [], "Download the publisher's CSV or Excel file in its place"),
        ("an archive of another kind", ["Rar!", "BZh9"], [".7z", ".xz", ".zst", ".bz2", ".tar", ".tgz", ".tar.gz"], Unpack),
    ];

    public static void Refuse(InputFile file)
    {
        using var text = file.OpenText();
        var buffer = new char[200];
        var head = new string(buffer, 0, text.ReadBlock(buffer)).TrimStart();
        foreach (var (name, starts, extensions, remedy) in Formats)
        {
            var begins = starts.Any(start => head.StartsWith(start, StringComparison.OrdinalIgnoreCase));
            var named = extensions.Any(extension => file.Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase));
            if (begins || (named && (head.StartsWith('<') || head.Contains('\0'))))
            {
                throw new RefusedException($"{file.Name}: this is {name}, which is not read. {remedy}.");
            }
        }
    }
}
