using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Numerics.Macro;

namespace Grid.Client.Studies;

/// <summary>Reads a study's [yields] and [macro] tables. docs/data.md describes every key.</summary>
internal static class DataKeys
{
    public static readonly string[] YieldKeys =
    [
        "files",
        "simulate",
        "from",
        "to",
        "maturities",
        "units",
        "maturity_units",
        "date_order",
        "decimal_mark",
        "sheet",
        "columns",
        "maturity_of",
        "long",
        "zeros",
        "suspect_quotes",
        "parameters",
        "interpolate",
        "par_coupons",
        "compounding",
    ];

    public static readonly string[] MacroKeys =
    [
        "file",
        "transformation",
        "release_lag",
        "unlagged",
        "exclude",
        "replace_outliers",
        "bridge",
    ];

    public static StudyFile Read(TomlSection root, StudyFile file)
    {
        var yields = root.Section("yields").Allow(YieldKeys);
        var macro = root.Section("macro").Allow(MacroKeys);
        if (yields.Flag("simulate") == true && yields.Has("files"))
        {
            throw yields.Fault("simulate", "yields are either simulated or read from files, not both.");
        }

        return file with
        {
            Study = file.Study with { Macro = ReadMacro(macro) with { FullSample = file.Study.Macro.FullSample } },
            YieldFiles = yields.Texts("files") ?? [],
            MacroFile = macro.Text("file"),
            Simulate = yields.Flag("simulate") ?? false,
            Reading = ReadOptions(yields),
            Selection = new(yields.Month("from"), yields.Month("to"), yields.Numbers("maturities", 0, Limits.LongestMaturity)),
        };
    }

    private static MacroSettings ReadMacro(TomlSection macro)
    {
        var defaults = new MacroSettings();
        return new()
        {
            Transformation = macro.Choice<Transformation>("transformation") ?? defaults.Transformation,
            ReleaseLag = macro.Integer("release_lag", 0, 24) ?? defaults.ReleaseLag,
            Unlagged = macro.Texts("unlagged") ?? defaults.Unlagged,
            Excluded = macro.Texts("exclude") ?? defaults.Excluded,
            ReplaceOutliers = macro.Flag("replace_outliers") ?? defaults.ReplaceOutliers,
            Bridge = macro.Integer("bridge", 0, 24) ?? defaults.Bridge,
        };
    }

    private static MaturityRule ReadRule(TomlSection yields, string text) =>
        MaturityRule.Parse(text) ?? throw yields.Fault("maturity_of", $"{Sheet.Quote(text)} must have the form {MaturityRule.Forms}.");

    private static ReadOptions ReadOptions(TomlSection yields) =>
        new()
        {
            Units = yields.Choice<YieldUnits>("units"),
            MaturityUnits = yields.Choice<MaturityUnits>("maturity_units"),
            DateOrder = yields.Choice<DateOrder>("date_order"),
            DecimalMark = yields.Choice<DecimalMark>("decimal_mark"),
            Sheet = yields.Text("sheet"),
            Columns = yields.Texts("columns"),
            MaturityOf = yields.Texts("maturity_of")?.Select(text => ReadRule(yields, text)).ToArray(),
            Long = yields.Texts("long") is { Length: not 3 }
                ? throw yields.Fault("long", "'long' needs three headings: of the dates, the maturities and the yields.")
                : yields.Texts("long"),
            Zeros = yields.Choice<Treatment>("zeros"),
            SuspectQuotes = yields.Choice<Treatment>("suspect_quotes"),
            Parameters = yields.Flag("parameters"),
            Interpolate = yields.Flag("interpolate"),
            ParCoupons = yields.Integer("par_coupons", 1, 12),
            Compounding = yields.Choice<Compounding>("compounding"),
        };
}
