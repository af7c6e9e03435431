using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Joint;
using Grid.Numerics.Models;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>Forecasts from the latest quotes, as tables.</summary>
/// <param name="targets">The dates to show, ascending.</param>
/// <param name="maturities">The ones to show, of the outlook's.</param>
internal sealed class OutlookViews(Outlook outlook, Target[] targets, double[] maturities)
{
    /// <summary>What people are shown unless they ask for others.</summary>
    public static readonly int[] UsualHorizons = [1, 3, 6, 12, 24];

    /// <summary>The percentages of the bands that were asked for besides 50 and 90.</summary>
    public double[] Levels { get; init; } = [];

    /// <summary>The same forecasts from an earlier day, if they were asked for.</summary>
    public Outlook? Earlier { get; init; }

    /// <summary>What must stand with the answer, such as that its data are old.</summary>
    public string[] Alerts { get; init; } = [];

    /// <summary>The event whose probability is wanted for each yield, if any.</summary>
    public Threshold? Threshold { get; init; }

    /// <summary>False for readers who do not run the command.</summary>
    public bool WithRemedies { get; init; } = true;

    private double[] ShownLevels => Levels.Length > 0 ? Levels : [90];

    private IEnumerable<string> Headings => maturities.Select(Words.Tenor);

    private string Quoted => Caveats.LastQuote(outlook.Definition);

    private LatestForecast First => outlook.Forecasts[0];

    private QuantityOutlook Derived => field ??= new(outlook);

    /// <summary>"+12 from 4.05", in basis points.</summary>
    public static string Difference(double now, double then, string unit = "") =>
        double.IsNaN(now - then) ? "" : $"{Math.Round(100 * (now - then)) + 0.0:+0;-0;0}{unit} from {new Rounded(then, 2)}";

    public static string Band(YieldLaw law, double level) =>
        $"[{new Rounded(law.Band(level).Lower, 2)}, {new Rounded(law.Band(level).Upper, 2)}]";

    /// <summary>Every model at every maturity. A comparison with an earlier day has the curve itself as its horizon zero.</summary>
    public Listing Long()
    {
        IEnumerable<DatedCurve> Curves(LatestForecast forecast) =>
            from target in targets
            let curve = outlook.At(forecast, target)
            where curve is not null
            select new DatedCurve(forecast.Name, outlook.Origin, target.Horizon, target.Date, curve)
            {
                Warning = maturity => outlook.WarningOf(forecast, target, maturity),
            };
        DatedCurve[] Today(LatestForecast forecast) =>
            Earlier is null ? [] : [new(forecast.Name, outlook.Origin, 0, outlook.AsOf, new(outlook.Today, null))];
        double Other(DatedCurve dated, int i) =>
            outlook.Baseline?.YieldOn(dated.Model, dated.Target!.Value, outlook.Maturities[i])
            ?? Then(dated.Model, dated.Target!.Value, outlook.Maturities[i]);
        BrierScore Brier(DatedCurve dated, int i)
        {
            var forecast = outlook.Forecasts.First(own => own.Name == dated.Model);
            var column = double.IsInteger(dated.Horizon) ? Array.IndexOf(outlook.History.Actual.Maturities, outlook.Maturities[i]) : -1;
            return (column < 0 ? null : Derived.Record(forecast, null, Threshold, (int)dated.Horizon)?.Brier[column]) ?? BrierScore.Unknown;
        }

        var rows = new ForecastRows(outlook.Definition, new(outlook.Origin, outlook.Maturities, default), Levels)
        {
            Appended = FurtherColumns(Other, ForecastRows.Probability(Threshold, []), Brier),
        };
        var names = outlook.Forecasts.Select(forecast => forecast.Name);
        var listing = rows.Of(names, outlook.Forecasts.SelectMany(forecast => Today(forecast).Concat(Curves(forecast))));
        return listing with { Notes = [.. Cautions(outlook.Forecasts)] };
    }

    /// <summary>The columns of a long table that depend on what was asked.</summary>
    /// <param name="other">Gives the figure of the baseline, or of the earlier day.</param>
    /// <param name="probability">As <see cref="ForecastRows.Probability"/> gives it.</param>
    public (string, Func<DatedCurve, int, object?>)[] FurtherColumns(
        Func<DatedCurve, int, double> other,
        (string, Func<DatedCurve, int, object?>)[] probability,
        Func<DatedCurve, int, BrierScore> brier
    )
    {
        (string, Func<DatedCurve, int, object?>) Column(string name, Func<DatedCurve, int, double> value) =>
            (name, (dated, i) => new Rounded(value(dated, i), 4));
        (string, Func<DatedCurve, int, object?>)[] compared =
            outlook.Baseline is not null ? [Column("baseline", other)]
            : Earlier is null ? []
            :
            [
                ("since", (_, _) => Earlier.AsOf),
                Column("earlier", other),
                Column("change", (dated, i) => dated.Curve.Yields[i] - other(dated, i)),
            ];
        return probability.Length == 0
            ? compared
            :
            [
                .. compared,
                .. probability,
                Column("brier", (dated, i) => brier(dated, i).Own),
                Column("random_walk_brier", (dated, i) => brier(dated, i).Rival),
            ];
    }

    /// <summary>All that must stand with any figure from some of the forecasts.</summary>
    public IEnumerable<Note> Cautions(LatestForecast[] forecasts) =>
        [
            .. Alerts,
            .. Warnings(forecasts),
            .. Reservations(),
            .. new Caveats(outlook.Definition).Sentences(outlook.Forecasts.Select(forecast => forecast.Name)),
        ];

    /// <summary>The first forecast, with all that a reader must know beside it, and what has changed.</summary>
    public Listing[] Answer()
    {
        var full = Full(First, withToday: true) with { Notes = [.. Cautions([First])] };
        return Earlier is null ? [full] : [full, Changes()];
    }

    /// <summary>The first forecast's record against the random walk. Empty if the sample is too short for one.</summary>
    public Listing[] Record()
    {
        var shown = OutlookOrder.Whole(targets.Select(target => target.Horizon));
        var lines = First.Record.Where(cell => cell.Count > 0 && shown.Contains(cell.Horizon));
        RecordLine Line(AccuracyCell cell) =>
            new(cell, Threshold is null ? [] : Derived.Record(First, null, Threshold, cell.Horizon)?.Brier ?? [BrierScore.Unknown]);
        return RecordViews.Of(outlook.Definition, First.Name, "over the whole curve", [.. lines.Select(Line)]);
    }

    /// <summary>The forecasts after the first, each in full.</summary>
    public Listing[] Others() => Array.ConvertAll(outlook.Forecasts[1..], forecast => Full(forecast, withToday: false));

    /// <summary>The forecasts after the first in one table without bands: a month and a year ahead if those are shown.</summary>
    public Listing[] OthersBriefly()
    {
        var others = outlook.Forecasts[1..];
        var rows =
            from target in targets.Select(target => target.Horizon).SequenceEqual(UsualHorizons.Select(months => (double)months))
                ? targets.Where(target => target.Horizon is 1 or 12)
                : targets
            from forecast in others
            where outlook.At(forecast, target) is not null
            select (object?[])[forecast.Name, outlook.Ahead(target), .. Cells(forecast, target, [])];
        var table = new Listing(["model", "ahead", .. Headings], rows)
        {
            Title = "The other models",
            Notes = [.. Warnings(others)],
            Splits = true,
        };
        return others.Length == 0 ? [] : [table];
    }

    /// <summary>What kinds of bands the first so many forecasts have. Scenarios say that of theirs themselves.</summary>
    public IEnumerable<Bands> BandKinds(int count) =>
        outlook
            .Forecasts.Take(outlook.Baseline is null ? count : 0)
            .Where(forecast => forecast.Series.All(step => step.Curves[0]?.Given is null))
            .Select(forecast => outlook.Definition.Study.BandsOf(forecast.Name).Kind)
            .Distinct();

    /// <summary>How scenarios are to be read, and where forecasts go beyond the data or beyond what is known to work.</summary>
    public IEnumerable<Note> Reservations()
    {
        var known = outlook.Definition.Yields.Maturities;
        if (outlook.Maturities[0] < known[0] || outlook.Maturities[^1] > known[^1])
        {
            var (shortest, longest) = (Words.Tenor(known[0]), Words.Tenor(known[^1]));
            yield return $"The data reach from {shortest} to {longest}. Forecasts beyond them are extrapolations.";
        }

        if (outlook.Baseline is not null)
        {
            yield return Note.Routine(ScenarioNotes.Meaning(outlook));
        }
        else if (targets[^1].Horizon > 12)
        {
            yield return Note.Routine("Beyond a year, nothing is known to beat the random walk.");
        }
    }

    private IEnumerable<string> Warnings(LatestForecast[] forecasts) => outlook.Warnings.Sentences(forecasts, WithRemedies);

    private Listing Full(LatestForecast forecast, bool withToday)
    {
        var now = outlook.Definition.HoldsAverages() ? "latest" : "today";
        object?[] today = [Quoted, now, .. maturities.Select(maturity => new Rounded(outlook.Warnings.Today(maturity), 2).ToString())];
        var steps =
            from target in targets
            where outlook.At(forecast, target) is not null
            let own = (object?[])[outlook.Label(target), outlook.Ahead(target), .. Cells(forecast, target, ShownLevels)]
            from row in Chances(forecast, target).Concat(AgainstBaseline(forecast, target)).Prepend(own)
            select row;
        var subject =
            outlook.Baseline is not null ? $"{forecast.Name} on the given path"
            : withToday ? $"Today's curve, and the forecast of {forecast.Name}"
            : forecast.Name;
        var bands = string.Join(" and ", ShownLevels.Select(level => $"{level}%"));
        return new(["date", "ahead", .. Headings], withToday ? steps.Prepend(today) : steps)
        {
            Title = $"{subject} from {Quoted}: yields in percent, with {bands} bands",
            Notes = [.. Warnings([forecast])],
            Splits = true,
        };
    }

    /// <summary>The row under a scenario's, and none under any other forecast's.</summary>
    private object?[][] AgainstBaseline(LatestForecast forecast, Target target)
    {
        double Yield(Outlook of, double maturity) => of.YieldOn(forecast.Name, target.Date, maturity);
        return outlook.Baseline is { } free
            ? [["vs baseline", "", .. maturities.Select(maturity => Difference(Yield(outlook, maturity), Yield(free, maturity), " bp"))]]
            : [];
    }

    /// <summary>The row of an event's probabilities, if one was asked for.</summary>
    private object?[][] Chances(LatestForecast forecast, Target target)
    {
        YieldLaw Law(double maturity) => new(outlook.At(forecast, target)!, Array.IndexOf(outlook.Maturities, maturity));
        return Threshold is var (value, above)
            ? [[QuantityNotes.Event(Threshold), "", .. maturities.Select(Law).Select(law => Words.Chance(law.Probability(value, above)))]]
            : [];
    }

    private Listing Changes()
    {
        string Change(DateOnly date, double maturity, double now) => Difference(now, Then(First.Name, date, maturity));
        object?[] Row(Target target) =>
            [
                outlook.Label(target),
                outlook.Ahead(target),
                .. maturities.Select(maturity => Change(target.Date, maturity, outlook.YieldOn(First.Name, target.Date, maturity))),
            ];
        var moves = maturities.Select(maturity => Change(outlook.AsOf, maturity, outlook.Warnings.Today(maturity)));
        object?[] curve = [Quoted, "curve", .. moves];
        var since = Caveats.LastQuote(Earlier!.Definition);
        return new(["date", "ahead", .. Headings], targets.Select(Row).Prepend(curve))
        {
            Title = $"Changes since {since} in basis points, of the curve and of the forecast",
            Notes = [.. Earlier.Warnings.Sentences(Earlier.Forecasts[..1], WithRemedies).Select(sentence => $"On {since}: {sentence}")],
            Splits = true,
        };
    }

    /// <summary>The earlier day's own quote for today's date, and its forecast for a later one.</summary>
    private double Then(string model, DateOnly date, double maturity) =>
        date == outlook.AsOf ? Earlier!.Warnings.Today(maturity) : Earlier!.YieldOn(model, date, maturity);

    private IEnumerable<string> Cells(LatestForecast forecast, Target target, double[] levels)
    {
        var curve = outlook.At(forecast, target)!;
        var cells =
            from maturity in maturities
            let i = Array.IndexOf(outlook.Maturities, maturity)
            select outlook.IsGiven(target, maturity)
                ? $"{new Rounded(curve.Yields[i], 2)} (given)"
                : Cell(curve, i, levels, isSuspect: outlook.WarningOf(forecast, target, i) is not null);
        return cells;
    }

    private static string Cell(CurveForecast curve, int maturity, double[] levels, bool isSuspect)
    {
        var (law, yield) = (new YieldLaw(curve, maturity), curve.Yields[maturity]);
        var bands = (law.Exists ? levels : []).Select(level => $" {Band(law, level)}");
        return double.IsNaN(yield) ? "" : new Rounded(yield, 2, isSuspect ? "!" : "") + string.Concat(bands);
    }
}
