using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Curves;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>A panel, and what its files gave cause to say.</summary>
/// <param name="Suspects">Sentences on the wild and stale quotes behind the panel. Empty if there are none.</param>
/// <param name="RecognisedKind">What the files show the yields to be, if the options do not say and it is not the usual kind.</param>
internal sealed record YieldReading(YieldPanel Panel, QuoteCalendar Calendar, string[] Suspects, YieldKind? RecognisedKind = null)
{
    /// <summary>What became of an unfinished last month, or of months without a quote near their day, if that needs saying.</summary>
    public string? Remark { get; init; }

    /// <inheritdoc cref="LatestQuotes"/>
    public string[] LatestSuspects { get; init; } = [];

    /// <inheritdoc cref="Sampling.LastQuote"/>
    public DateOnly? LastQuote { get; init; }

    /// <summary>At the panel's maturities. Null unless they were asked for.</summary>
    public DailyYields? Days { get; init; }
}

/// <summary>Reads files of yields into one monthly panel, and checks it.</summary>
internal static class YieldReader
{
    public static YieldReading Read(
        IEnumerable<InputFile> inputs,
        ReadOptions options,
        YieldSelection selection,
        ICollection<string> notes,
        UnfinishedMonth unfinished = UnfinishedMonth.Keep,
        bool withDays = false
    )
    {
        var coupons = (int)(options with { ParCoupons = null }).PanelKind().Compounding;
        if (options is { Kind: { } kind, ParCoupons: { } stated } && (kind == StatedKind.ZeroCoupon || stated != coupons))
        {
            throw new RefusedException($"kind = {Words.Of(kind)} and par_coupons = {stated} contradict each other. Change one of them.");
        }

        var files = new YieldFiles(inputs, options, selection, unfinished, withDays, notes);
        var whole = files.Panel();
        var panel = InSample(files.Name, whole, selection);
        var wanted = selection.Maturities?.Distinct().Order().ToArray() ?? panel.Maturities;

        // Unless the user names a maturity, only its first quote makes it known.
        var starts = Array.ConvertAll(wanted, maturity => selection.Maturities is null ? files.FirstMonthOf(maturity) : panel.First);
        var recipe = new CurveRecipe(options, wanted, files.Name);
        var suspects = SuspectQuotes.Find(whole, files.DateOf).FindAll(quote => panel.Period.Contains(quote.Month) && recipe.Uses(quote));
        string[] mixed = [.. MixedUnits.Sentences(panel, recipe.Uses)];
        panel = recipe.Apply(panel, suspects, starts, month => $"{month}", notes);

        if (ParRemark(files, options) is { } remark)
        {
            notes.Add($"{files.Name}: {remark}");
        }

        if (files.HoldAverages && options.Quotes is null)
        {
            notes.Add($"{files.Name}: the codes or titles are those of monthly averages (--quotes)");
        }

        panel = Trimmed(files.Name, panel, wanted, files.Months, notes);
        var calendar = new QuoteCalendar(panel.First, [.. panel.Period.Months().Select(files.AsOf)])
        {
            Day = files.Sampling.Day,
            IsDaily = files.Sampling.IsDaily,
            Averages = options.Quotes is { } said ? said == QuoteKind.MonthlyAverage : files.HoldAverages,
        };
        var days = files.Days is { } quotes ? new DayReading(quotes.Panel(whole.Maturities, panel.Period), recipe, starts) : null;
        string[] sentences =
        [
            .. mixed,
            .. SuspectSentences.OfMonths(suspects, options.SuspectQuotes),
            .. SuspectSentences.OfDays([.. days?.WildQuotes(calendar) ?? []], options.SuspectQuotes),
        ];

        // Among days, an unfinished month is not left out.
        string[] remarks = [.. new[] { withDays ? null : files.Sampling.Remark, EarlyMonths(calendar) }.OfType<string>()];
        SuspectQuote[] latest = [.. suspects.Where(quote => quote.Month == panel.Last)];
        var dates = files.DatesIn(panel.Last).Where(quote => recipe.Uses(quote.Key)).ToDictionary();
        var isStated = options is not { Kind: null, ParCoupons: null } || (options.Compounding is not null && files.Kind?.IsPar != true);
        return new(panel, calendar, sentences, isStated ? null : files.Kind)
        {
            Remark = remarks.Length > 0 ? $"{files.Name}: {string.Join("; ", remarks)}" : null,
            LatestSuspects = [.. mixed, .. LatestQuotes.Sentences(panel, latest, options.SuspectQuotes, dates)],
            LastQuote = files.Sampling.LastQuote,
            Days = days?.Beside(panel, calendar),
        };
    }

    private static string? ParRemark(YieldFiles files, ReadOptions options) =>
        options switch
        {
            { ParCoupons: not null } when files.HoldZeroCouponYields =>
                "warning: --par-coupons converts what is labelled as zero-coupon yields already",
            _ when options.PanelKind().IsPar && files.HoldZeroCouponYields =>
                "warning: --kind calls par yields what is labelled as zero-coupon",
            { Kind: not null, ParCoupons: null } when files.Kind is { Compounding: not Compounding.Continuous } known
                && known != options.PanelKind() =>
                "warning: the kind that is stated is not the one that the codes or titles give (--kind, --compounding)",
            { ParCoupons: null, Compounding: not null } when ArePar(files, options) =>
                "warning: --compounding is that of zero-coupon yields, and has no effect on these par yields without --par-coupons",
            _ => null,
        };

    private static bool ArePar(YieldFiles files, ReadOptions options) =>
        options.Kind is null ? files.Kind is { IsPar: true } : options.PanelKind().IsPar;

    /// <summary>Null unless some months have no quote near the day on which they are sampled.</summary>
    private static string? EarlyMonths(QuoteCalendar calendar) =>
        calendar.EarlyMonths() is [var first, ..] early
            ? $"{Words.Count(early.Length, "month")} from {first} to {early[^1]} had no quote near day {calendar.Day}, "
                + $"and took an earlier one, as {first} did that of {Words.Date(calendar.AsOf(first))}"
            : null;

    private static YieldPanel InSample(string source, YieldPanel whole, YieldSelection selection)
    {
        // The sampling has seen to a last day.
        var last = selection.To is { Day: null } end ? end.Month : (Month?)null;
        var months = whole.Period.Months().Where(month => !(month < selection.From || month > last)).ToArray();
        return months.Length > 0
            ? whole.Slice(new(months[0], months[^1]))
            : throw new RefusedException(
                $"{source}: the yields run from {whole.First} to {whole.Last}, outside the sample. Change it with --from and --to."
            );
    }

    /// <summary>The wanted maturities, without the months at either end and the maturities that have no yield.</summary>
    private static YieldPanel Trimmed(string source, YieldPanel panel, double[] wanted, HashSet<Month> present, ICollection<string> notes)
    {
        if (wanted.Except(panel.Maturities).ToArray() is [_, ..] absent)
        {
            throw new RefusedException(
                $"{source}: there are no yields at {string.Join(", ", absent.Take(12))}{(absent.Length > 12 ? ", …" : "")} months. "
                    + $"The maturities are {string.Join(", ", panel.Maturities.Take(60))}; --interpolate gives those between them."
            );
        }

        var columns = wanted.Select(maturity => Array.IndexOf(panel.Maturities, maturity)).Where(panel.HasAny).ToArray();
        if (columns.Length is 0 or > Limits.Maturities)
        {
            throw new RefusedException(
                columns.Length == 0
                    ? $"{source}: the chosen maturities have no yields from {panel.First} to {panel.Last}. "
                        + "Change the sample with --from and --to."
                    : $"{source}: there are more than the limit of {Limits.Maturities} maturities. Choose some with --maturities."
            );
        }

        var kept = panel.KeepColumns(columns);
        var quoted = kept.Period.Months().Where(month => kept.Row(month).ContainsAnyExcept(double.NaN)).ToHashSet();
        var period = new Period(quoted.Min(), quoted.Max());
        if (MonthlySeries.Gap(present, period, allowsFew: true) is { } gap)
        {
            throw new RefusedException($"{source}: {gap}");
        }

        if (quoted.Count < period.Length)
        {
            var empty = period.Months().Where(month => !quoted.Contains(month)).ToArray();
            notes.Add($"{source}: there is no yield at all in {Words.Count(empty.Length, "month")}: {MonthlySeries.Spans(empty)}");
        }

        return kept.Slice(period);
    }
}
