using System.Text;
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

    private static readonly string[] Quantities = ["10Y - 2Y < 0", "5Y5Y"];

    private readonly YieldPanel? _yields;
    private readonly YieldReading? _reading;
    private readonly bool _thinned;
    private readonly bool _macro;
    private readonly SampleEnd? _end;

    /// <param name="reading">Null for a template.</param>
    /// <param name="asked">What the user chose of the sample.</param>
    public StudyDraft(YieldReading? reading, MacroPanel? macro, YieldSelection asked)
    {
        _end = asked.To;
        _reading = reading;
        _macro = macro is not null;
        if (reading?.Panel is not { } yields)
        {
            return;
        }

        _thinned = asked.Maturities is null && yields.Maturities.Length > MostMaturities;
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
        _end = _yields.Last < yields.Last ? _yields.Last : _end;
    }

    private int Maturities => _yields?.Maturities.Length ?? MostMaturities;

    private bool Averages => _reading?.Calendar.Averages ?? false;

    /// <summary>The kind that the files' publisher is known to give, if all of it is known.</summary>
    private YieldKind? StatedKind => _reading?.RecognisedKind is { Compounding: not Compounding.Continuous } known ? known : null;

    private int[] Horizons => _yields?.Months < 72 ? [1, 3] : [1, 6, 12];

    private bool IsLongEnough => !(_yields?.Months < StudyCheck.ShortestFirstWindow + Horizons.Max());

    /// <summary>If a file of yields stands in place of a request's study, it gets the one that <c>grid init</c> would write.</summary>
    /// <param name="moreModels">Further tables of the study.</param>
    public static StudyRequest Complete(StudyRequest request, string moreModels, Action<Note> note)
    {
        if (!request.Tables.ContainsKey(request.Study) && !StudyFile.IsOtherFile(request.Study))
        {
            return request;
        }

        // What there is to say of the files is said when the study reads them.
        string[] files = [request.Study, .. request.Yields];
        var reading = YieldReader.Read(files.Select(request.Read), request.Reading, request.Selection, []);
        var macro = request.Macro is { } path ? MacroReader.Read(request.Read(path), request.Reading.ForAnyFile(), []) : null;
        var draft = new StudyDraft(reading, macro, request.Selection);
        note(Note.Routine("The study is the one that `grid init` would write for these yields."));
        if (draft._thinned)
        {
            note($"It takes {MostMaturities} of the {reading.Panel.Maturities.Length} maturities (--maturities).");
        }

        if (draft._yields!.Last < reading.Panel.Last)
        {
            var cause = macro?.Last == draft._yields.Last ? "the macro data end" : "the last curve has enough quotes";
            note($"The study ends in {draft._yields.Last}, where {cause}. The yields go on to {reading.Panel.Last}.");
        }

        return request with { Yields = files, Draft = draft.Write(files, request.Macro, request.Reading) + moreModels };
    }

    public string NextStep(string path) =>
        _yields is null ? $"Name your files in it, or pass them: grid run {path} --yields FILE"
        : IsLongEnough ? $"Next: grid run {path}"
        : $"It has {Words.Count(_yields.Months, "month")}, and a run needs {StudyCheck.ShortestFirstWindow + Horizons.Max()}: "
            + "add files for earlier years under [yields].";

    public string Write(string[] files, string? macroFile, ReadOptions options)
    {
        var text = new StringBuilder("# `grid run` backtests this study, and `grid forecast` forecasts from the last month.\n");
        void Key(string key, object? value, string comment) =>
            text.Append(value is null ? "" : $"{$"{key} = {TomlText.Value(value)}",-32} # {comment}\n");
        Key("benchmark", DraftModels.Benchmark(Averages), "ratios are taken to this model");
        Key("recommended", DraftModels.Recommended, "`grid forecast` opens with this model");
        Key("bands", "adaptive", "they follow recent volatility and each model's past errors");
        Key("horizons", Horizons, "months ahead");
        Key(
            "first_origin",
            _yields is not null && IsLongEnough ? StudyCheck.DefaultFirstOrigin(_yields, Horizons.Max()).ToString() : null,
            "the end of the first window"
        );
        Key("floor", "data", "a point below zero or the lowest yield so far; or a number, in percent");
        Key("# quantities", Quantities, "for the report and the briefing page");
        text.Append("# window = 120                   # for rolling windows of this many months; otherwise they expand\n\n[yields]\n");
        Key("files", files.Length > 0 ? files : ["yields.csv"], "relative to this file; where they overlap, the first wins");
        var sample = new YieldSelection { From = _yields?.First, To = _end, Maturities = _yields?.Maturities };
        var stated = Averages ? options with { Quotes = QuoteKind.MonthlyAverage } : options;
        stated = StatedKind is { } kind ? stated.Stating(kind) : stated;
        foreach (var (option, value) in ReadOption.Written(sample, stated))
        {
            var isThinned = _thinned && ReferenceEquals(value, sample.Maturities);
            var remark = isThinned ? $": {MostMaturities} of the files', which is plenty for a curve" : "";
            Key(option.Key, value, option.Declared.Comment + remark);
        }

        if (_reading is { Suspects: [_, ..] } && options.SuspectQuotes is null)
        {
            Key("# suspect_quotes", "missing", "leaves out the wild and stale quotes that `grid data show` names");
        }

        if (_reading?.RecognisedKind is not null && StatedKind is null)
        {
            Key("# kind", "par-semiannual", "or par-annual: these are par yields, and premia and prices need their coupons");
        }

        if (macroFile is not null)
        {
            text.Append("\n[macro]\n");
            Key("file", macroFile, "FRED-MD, or a plain table of stationary series");
            Key("release_lag", 1, "months until a value is known");
            Key("replace_outliers", true, "judged within each window");
            Key("bridge", MacroSettings.UsualBridge, "holes and ragged ends of up to this many months are filled within each window");
            foreach (var (option, value) in ReadOption.Written(options.ForAnyFile()))
            {
                Key(option.Key, value, option.Declared.Comment);
            }
        }

        return text.Append(DraftModels.Text(Maturities, _macro, Averages)).ToString();
    }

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
