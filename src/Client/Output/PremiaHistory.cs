using Grid.Grains.Contracts;
using Grid.Numerics.Curves;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>Several models' premia on the same dates, which are the sample's months or its days.</summary>
internal sealed class PremiaHistory
{
    private readonly DailyYields? _days;

    /// <param name="all">At the same maturities, and on the days if those are given.</param>
    public PremiaHistory(RunDefinition definition, TermPremia[] all, DailyYields? days = null)
    {
        _days = days;
        Definition = definition;
        Models = Array.FindAll(all, model => model.Parts is not null);
        Failed = Array.FindAll(all, model => model.Parts is null);
        Dates = days?.Dates ?? definition.Dates().Dates;
        Maturities = Models.FirstOrDefault()?.Parts!.Fitted.Maturities ?? [];
        Columns = [.. Enumerable.Range(0, Maturities.Length).Where(i => Models.Any(model => model.Parts!.Fitted.HasAny(i)))];
        Headline = Columns.LastOrDefault(i => Maturities[i] <= PremiaDiagnosis.TenYears, Columns.FirstOrDefault());
        Today = Rows.LastOrDefault(IsPriced, Dates.Length - 1);
    }

    public RunDefinition Definition { get; }

    /// <summary>What the yields were before they became continuously compounded zero-coupon yields. Null if they always were.</summary>
    public YieldKind? ConvertedFrom { get; init; }

    /// <summary>What the yields are, or seem to be, if the models take them for something else.</summary>
    public YieldKind? Unconverted => Definition.Kind ?? Definition.RecognisedKind;

    /// <summary>Those whose fits have not failed.</summary>
    public TermPremia[] Models { get; }

    public TermPremia[] Failed { get; }

    public bool IsDaily => _days is not null;

    /// <summary>By row, the date of its quotes.</summary>
    public DateOnly[] Dates { get; }

    public IEnumerable<int> Rows => Enumerable.Range(0, Dates.Length);

    /// <summary>The data, row by row.</summary>
    public YieldPanel Yields => _days?.Curves ?? Definition.Yields;

    public double[] Maturities { get; }

    /// <summary>The positions of the maturities that some model prices.</summary>
    public int[] Columns { get; }

    /// <summary>The position of the longest of those up to ten years.</summary>
    public int Headline { get; }

    public string HeadlineTenor => Words.Tenor(Maturities[Headline]);

    /// <summary>The last row that some model prices.</summary>
    public int Today { get; }

    /// <summary>The models that have a headline premium today.</summary>
    public TermPremia[] Current => Array.FindAll(Models, model => double.IsFinite(Premium(model, Today)));

    public string Hindsight =>
        $"The history uses estimates from the whole sample, {Definition.Yields.First} to {Definition.Yields.Last}. "
        + "It is not what was known at the time, and it is revised as months are added."
        + (IsDaily ? " The estimates come from one curve a month, and are applied to each day's." : "")
        + (ConvertedFrom is { } kind ? $" Yields are continuous zero-coupon ones, made from {KindNotes.Name(kind)}." : "");

    /// <summary>What is amiss with the quotes behind today's figures.</summary>
    public IEnumerable<string> Alerts(bool withRemedies)
    {
        if (KindNotes.Warning(Unconverted, "term premia", withRemedies) is { } warning)
        {
            yield return warning;
        }

        var isMonthsCurve = Dates[Today] == Definition.Dates().Dates[^1];
        foreach (var alert in isMonthsCurve ? Definition.LatestSuspects ?? [] : [])
        {
            yield return alert;
        }

        if (!isMonthsCurve && Yields.Maturities.Where((_, i) => double.IsNaN(Yields[Today, i])).ToArray() is [_, ..] absent)
        {
            yield return $"The curve {When(Today)} has no quote at {Words.Some(absent.Select(Words.Tenor), 8)}, which can move its premia.";
        }

        var first = Rows.FirstOrDefault(IsPriced, Dates.Length);
        if (Rows.Skip(first).Where(row => !IsPriced(row)).ToArray() is [.., var last] unpriced)
        {
            yield return $"For want of quotes, there is no {HeadlineTenor} premium {(IsDaily ? "on" : "in")} "
                + $"{Words.Count(unpriced.Length, IsDaily ? "day" : "month")}, the last being {DateOf(last)}.";
        }
    }

    public Month MonthOf(int row) => _days?.Months[row] ?? Definition.Yields.First + row;

    /// <summary>The date of a row's quotes, or their month where no day stands behind them.</summary>
    public string DateOf(int row) => HasDays ? Words.Date(Dates[row]) : $"{MonthOf(row)}";

    /// <summary>"on 2026-08-20" or "in 2026-08".</summary>
    public string When(int row) => $"{(HasDays ? "on" : "in")} {DateOf(row)}";

    /// <summary>At the headline maturity.</summary>
    public double Premium(TermPremia model, int row) => model.Parts!.TermPremium(row, Headline);

    /// <summary>NaN if the data lack it.</summary>
    public double Quoted(int row, int column) =>
        Array.IndexOf(Yields.Maturities, Maturities[column]) is >= 0 and var quoted ? Yields[row, quoted] : double.NaN;

    private bool HasDays => IsDaily || Definition.Dates().HasDays();

    private bool IsPriced(int row) => Models.Any(model => double.IsFinite(model.Parts!.Fitted[row, Headline]));
}
