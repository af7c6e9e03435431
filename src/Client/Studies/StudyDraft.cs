using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Grid.Client.Reading;
using Grid.Client.Reading.Yields;
using Grid.Grains.Contracts;
using Grid.Numerics.Curves;
using Grid.Numerics.Macro;
using Grid.Numerics.Panels;

namespace Grid.Client.Studies;

/// <summary>A first study for a user's data: the sample, maturities and models that the data can bear.</summary>
internal sealed class StudyDraft
{
    private const int MostMaturities = 17;

    private static readonly double[] Familiar = [3, 12, 24, 60, 120, 6, 36, 84, 240, 360, 180, 48, 18, 9, 96, 300, 30];

    private static readonly JsonSerializerOptions Unescaped = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly YieldPanel? _yields;
    private readonly YieldReading? _reading;
    private readonly bool _thinned;
    private readonly bool _macro;
    private readonly Month? _end;

    /// <param name="reading">Null for a template.</param>
    /// <param name="keepsMaturities">Whether the user chose the maturities.</param>
    public StudyDraft(YieldReading? reading, MacroPanel? macro, bool keepsMaturities)
    {
        (_reading, _macro) = (reading, macro is not null);
        if (reading?.Panel is not { } yields)
        {
            return;
        }

        _thinned = !keepsMaturities && yields.Maturities.Length > MostMaturities;
        var kept = _thinned ? yields.Keep(new(Thin(yields.Maturities))) : yields;

        // The sample starts when a curve can be fitted, and with macro data also when their transformations are complete.
        var needed = Math.Min(kept.Maturities.Length, NelsonSiegel.Factors);
        var months = kept
            .Period.Months()
            .Where(month => kept.Maturities.Length - kept.Row(month).Count(double.NaN) >= needed)
            .Where(month => macro is null || (month >= macro.First + 3 && month <= macro.Last))
            .ToArray();
        _yields =
            months.Length > 0
                ? kept.Slice(new(months[0], months[^1]))
                : throw new RefusedException(
                    macro is null
                        ? $"No month has {needed} yields. Choose one maturity with --maturities."
                        : $"The macro data ({macro.First} to {macro.Last}) and the yields ({kept.First} to {kept.Last}) have no month "
                            + "in common."
                );
        _yields = _yields.KeepColumns([.. Enumerable.Range(0, kept.Maturities.Length).Where(_yields.HasAny)]);
        _end = _yields.Last < yields.Last ? _yields.Last : null;
    }

    private int Maturities => _yields?.Maturities.Length ?? MostMaturities;

    private int[] Horizons => _yields?.Months < 72 ? [1, 3] : [1, 6, 12];

    private bool IsLongEnough => !(_yields?.Months < StudyCheck.ShortestFirstWindow + Horizons.Max());

    public string NextStep(string path) =>
        _yields is null ? $"Name your files in it, or pass them: grid run {path} --yields FILE"
        : IsLongEnough ? $"Next: grid run {path}"
        : $"It has {Words.Count(_yields.Months, "month")}, and a run needs {StudyCheck.ShortestFirstWindow + Horizons.Max()}: "
            + "add files for earlier years under [yields].";

    public string Write(string[] files, string? macroFile, ReadOptions options)
    {
        var text = new StringBuilder("# `grid run` backtests this study, and `grid forecast` forecasts from the last month.\n");
        void Key(string key, object? value, string comment) =>
            text.Append(value is null ? "" : $"{$"{key} = {Value(value)}",-32} # {comment}\n");
        Key("benchmark", "RW", "ratios are taken to this model");
        Key("recommended", DraftModels.Recommended, "`grid forecast` opens with this model");
        Key("bands", "adaptive", "they follow recent volatility and each model's past errors");
        Key("horizons", Horizons, "months ahead");
        Key(
            "first_origin",
            _yields is not null && IsLongEnough ? StudyCheck.DefaultFirstOrigin(_yields, Horizons.Max()).ToString() : null,
            "the end of the first window"
        );
        Key("# floor", 0, "a lower bound for forecasts and bands, in percent");
        text.Append("# window = 120                   # for rolling windows of this many months; otherwise they expand\n\n[yields]\n");
        Key("files", files.Length > 0 ? files : ["yields.csv"], "relative to this file; where they overlap, the first wins");
        Key("from", _yields?.First.ToString(), "the first month with enough data; remove it to use earlier files");
        Key("to", _end?.ToString(), "the last one");
        Key(
            "maturities",
            _yields?.Maturities,
            _thinned ? $"in months: {MostMaturities} of the files', which is plenty for a curve" : "in months"
        );
        Key("units", Word(options.Units), "of the yields in the files");
        Key("maturity_units", Word(options.MaturityUnits), "of labels that are bare numbers");
        Key("date_order", Word(options.DateOrder), "for dates such as 01/02/2024");
        Key("decimal_mark", Word(options.DecimalMark), "in the files");
        Key("sheet", options.Sheet, "of the workbook");
        Key("columns", options.Columns, "the labels to take");
        Key("maturity_of", options.MaturityOf?.Select(rule => rule.Text).ToArray(), "labels or files");
        Key("long", options.Long, "the columns of dates, maturities and yields");
        Key("zeros", Word(options.Zeros), "yields that are exactly zero");
        Key("suspect_quotes", Word(options.SuspectQuotes), "wild and stale quotes");
        Key("parameters", options.Parameters, "yields are computed from the curve's parameters");
        Key("interpolate", options.Interpolate, "the maturities are read off a curve through each month's quotes");
        Key("par_coupons", options.ParCoupons, "a year: the files' par yields become zero-coupon yields");
        Key("compounding", Word(options.Compounding), "of those zero-coupon yields");
        if (_reading is { Suspects: [_, ..] } && options.SuspectQuotes is null)
        {
            Key("# suspect_quotes", "missing", "leaves out the wild and stale quotes that `grid data show` names");
        }

        if (_reading is { HoldsParYields: true })
        {
            Key("# par_coupons", 2, "these are par yields; with the coupons a year, they become zero-coupon yields");
        }

        if (macroFile is not null)
        {
            text.Append("\n[macro]\n");
            Key("file", macroFile, "FRED-MD, or a plain table of stationary series");
            Key("release_lag", 1, "months until a value is known");
            Key("replace_outliers", true, "judged within each window");
            Key("bridge", MacroSettings.UsualBridge, "holes and ragged ends of up to this many months are filled within each window");
        }

        return text.Append(DraftModels.Text(Maturities, _macro)).ToString();
    }

    private static string? Word<T>(T? choice)
        where T : struct, Enum => choice is { } chosen ? Words.Of(chosen) : null;

    /// <summary>JSON's strings and numbers are TOML's too.</summary>
    private static string Value(object value) =>
        value is Array items ? $"[{string.Join(", ", items.Cast<object>().Select(Value))}]" : JsonSerializer.Serialize(value, Unescaped);

    /// <summary>The usual maturities, and then those furthest from any chosen, on a logarithmic scale.</summary>
    private static double[] Thin(double[] maturities)
    {
        var chosen = Familiar.Intersect(maturities).ToList();
        while (chosen.Count < MostMaturities)
        {
            chosen.Add(
                maturities.MaxBy(maturity =>
                    chosen.Select(other => Math.Abs(Math.Log((maturity + 6) / (other + 6)))).DefaultIfEmpty().Min()
                )
            );
        }

        return [.. chosen.Order()];
    }
}
