using System.Globalization;
using Grid.Client.Reading;
using Grid.Numerics.Joint;

namespace Grid.Client.Output;

/// <summary>A portfolio's value, return and risk from the latest quotes, with their record.</summary>
internal sealed class RiskViews
{
    private readonly Outlook _outlook;
    private readonly Holding[] _holdings;
    private readonly OutlookChoice _choice;
    private readonly Portfolio _portfolio;
    private readonly PortfolioRisk _risk;
    private readonly Step[] _steps;

    /// <param name="outlook">Of one forecast, at every maturity of the data.</param>
    public RiskViews(Outlook outlook, Holding[] holdings, OutlookChoice choice)
    {
        _outlook = outlook;
        _holdings = holdings;
        _choice = choice;
        _portfolio = Portfolio.Of(holdings.SelectMany(own => Portfolio.Bond(own.Months, own.Coupon, own.Amount, own.Coupons)));
        _risk = new(outlook.History, _portfolio);
        _steps = Array.ConvertAll(choice.Targets, StepTo);
    }

    /// <summary>False if the forecast gives no horizon a value at risk.</summary>
    public bool HasRisk => _steps.Any(step => step.Gain?.Surprise.Exists ?? false);

    private string Name => _outlook.Forecasts[0].Name;

    /// <summary>Shares of the value mean nothing where long and short positions nearly cancel.</summary>
    private bool HasPercent => Math.Abs(_risk.Value) > 0.1 * Math.Min(Side(1), Side(-1));

    /// <summary>A row for each horizon and level.</summary>
    public Listing Long()
    {
        (string Name, Func<Step, double, object?> Value)[] columns =
        [
            ("model", (_, _) => Name),
            ("as_of", (_, _) => _outlook.AsOf),
            ("horizon", (step, _) => (int)step.Target.Horizon),
            ("target_date", (step, _) => step.Target.Date),
            ("value", (_, _) => _risk.Value),
            ("duration", (_, _) => HasPercent ? _risk.Duration : null),
            ("expected_return", (step, _) => step.Gain?.Expected),
            ("carry_roll_down", (step, _) => step.Gain?.Carry),
            ("curve_change", (step, _) => step.Gain?.CurveChange),
            ("level", (_, level) => level),
            ("value_at_risk", (step, level) => Loss(step.Gain?.Limit(level))),
            ("expected_shortfall", (step, level) => Loss(step.Gain?.MeanBeyond(level))),
            ("limit", (step, level) => step.Gain?.Limit(level)),
            ("lower_50", (step, _) => step.Gain?.Band(50).Lower),
            ("upper_50", (step, _) => step.Gain?.Band(50).Upper),
            ("lower_90", (step, _) => step.Gain?.Band(90).Lower),
            ("upper_90", (step, _) => step.Gain?.Band(90).Upper),
            ("count", (step, _) => step.Record?.Trials.Length),
            ("breaches", (step, level) => step.Record?.Breaches(level)),
            ("breach_rate", (step, level) => (double?)step.Record?.Breaches(level) / step.Record?.Trials.Length),
            ("coverage_50", (step, _) => step.Record?.Coverage(50)),
            ("coverage_90", (step, _) => step.Record?.Coverage(90)),
            ("baseline", (step, _) => step.Baseline),
            ("note", (step, _) => NoteOn(step)),
        ];
        var rows = _steps.SelectMany(_ => _choice.Levels, (step, level) => Array.ConvertAll(columns, column => column.Value(step, level)));
        return new(Array.ConvertAll(columns, column => column.Name), rows) { Notes = [.. Notes()] };
    }

    /// <summary>A column for each horizon.</summary>
    public Listing Readable()
    {
        var rows = new List<object?[]>();
        void Add(string label, Func<Step, string> cell)
        {
            if (Array.ConvertAll(_steps, step => cell(step)) is var cells && cells.Any(text => text.Length > 0))
            {
                rows.Add([label, .. cells]);
            }
        }

        Add("date", step => _outlook.Label(step.Target));
        Add("expected return", step => Money(step.Gain?.Expected));
        Add("- carry and roll-down", step => Money(step.Gain?.Carry));
        Add("- change of the curve", step => Money(step.Gain?.CurveChange));
        Add("without the path", step => Money(step.Baseline));
        foreach (var level in _choice.Levels)
        {
            Add($"{level}% value at risk", step => Money(Loss(step.Gain?.Limit(level))));
            Add($"{level}% expected shortfall", step => Money(Loss(step.Gain?.MeanBeyond(level))));
            Add("limit broken in the past", step => step.Record is { } record ? Breaches(record, level) : "");
        }

        Add("past returns in 90% band", step => Words.Chance(step.Record?.Coverage(90) ?? double.NaN));
        var duration = HasPercent ? $", with a duration of {_risk.Duration:F2} years" : "";
        return new(["ahead", .. _steps.Select(step => _outlook.Ahead(step.Target))], rows)
        {
            Title = $"The portfolio is worth {Amount(_risk.Value)} on the quotes of {Caveats.LastQuote(_outlook.Definition)}{duration}. "
                + $"By {Name}{(_outlook.Baseline is null ? "" : " on the given path")}:",
            Notes = [.. Notes()],
            Splits = true,
        };
    }

    /// <summary>Nothing where even that outcome is a gain.</summary>
    private static double? Loss(double? gain) => gain is { } known ? Math.Max(0, -known) : null;

    private static string Breaches(PortfolioRecord record, double level) =>
        $"{record.Breaches(level)} of {record.Trials.Length} ({100.0 * record.Breaches(level) / record.Trials.Length:F1}%)";

    /// <summary>The sum of the long amounts, or of the short ones.</summary>
    private double Side(int sign) => _holdings.Sum(holding => Math.Max(0, sign * holding.Amount));

    private Step StepTo(Target target)
    {
        var (forecast, horizon) = (_outlook.Forecasts[0], (int)target.Horizon);
        var record = Array.Find(forecast.Backtests, series => series.Horizon == horizon) is { } backtest
            ? _risk.Record(_outlook.Definition.Study.Counted(backtest))
            : null;
        double? Free(Outlook free) =>
            _risk.Expected([.. _outlook.Maturities.Select(maturity => free.YieldOn(Name, target.Date, maturity))], horizon);
        return new(
            target,
            _risk.Gain(_outlook.LawOf(forecast), horizon),
            record is { Trials.Length: > 0 } ? record : null,
            _outlook.Baseline is { } baseline ? Free(baseline) : null
        );
    }

    /// <summary>With as many decimals as the size of the portfolio calls for.</summary>
    private string Amount(double amount)
    {
        var size = _holdings.Sum(holding => Math.Abs(holding.Amount));
        var decimals = size >= 100_000 ? 0 : size >= 100 ? 2 : 4;
        return (Math.Round(amount, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture);
    }

    private string Money(double? amount) =>
        amount is not ({ } known and not double.NaN) ? ""
        : HasPercent ? $"{Amount(known)} ({Math.Round(100 * known / Math.Abs(_risk.Value), 2) + 0.0:F2}%)"
        : Amount(known);

    private string NoteOn(Step step)
    {
        var later = _portfolio with { Elapsed = step.Target.Horizon };
        var ofYields = ValueLaw
            .ColumnsOf(_outlook.History.NodesAt(_outlook.Origin), later)
            .Select(column => _outlook.WarningOf(_outlook.Forecasts[0], step.Target, column));
        var warnings = Warnings().Concat(ofYields).Prepend(KindNotes.Warning(_outlook.Definition.RecognisedKind)).OfType<string>();
        var caveat = new Caveats(_outlook.Definition).Of(Name);
        var ofQuotes = _outlook.Definition.LatestSuspects ?? [];
        string[] parts = [caveat, .. warnings.Distinct().Select(warning => $"warning: {warning}"), .. ofQuotes];
        return string.Join("; ", parts.Where(text => text.Length > 0));
    }

    /// <summary>Why the portfolio's own figures need care.</summary>
    private IEnumerable<string> Warnings()
    {
        var quoted = _outlook.Maturities.Where(maturity => !double.IsNaN(_outlook.Warnings.Today(maturity))).ToArray();
        var broken =
            from step in _steps
            from level in _choice.Levels
            where step.Record is { } record
                && Calibration.IsBrokenTooOften(record.Breaches(level), record.Trials.Length, (int)step.Target.Horizon, 1 - level / 100)
            select $"{level}% at {_outlook.Ahead(step.Target)}";
        if (broken.Any())
        {
            yield return $"the limit has been broken far more often than it promises: {string.Join(", ", broken)}.";
        }

        if (_portfolio.Flows[^1].Months > quoted[^1] || (_portfolio.Flows[0].Months < quoted[0] && quoted[0] > 12))
        {
            yield return $"the quotes reach from {Words.Tenor(quoted[0])} to {Words.Tenor(quoted[^1])}. "
                + "Payments outside them take the nearest one's risk, and its yield plus any recent spread to it.";
        }

        if (_holdings.Max(holding => holding.Coupon) is > 0 and < 0.15 and var largest && _outlook.Warnings.Today(quoted[^1]) > 1)
        {
            yield return $"coupons are read as percent, and the largest is {largest}%. Write 4% as 4, not 0.04.";
        }

        if (_outlook.Forecasts[0].Series[0].Curves[0]?.Given is [.., var widest] && widest.Level < 2 * _choice.Levels[^1] - 100)
        {
            yield return $"the file's widest band is of {widest.Level}%, and tails beyond it are taken as normal, which is thin.";
        }
    }

    private IEnumerable<Note> Notes()
    {
        List<Note> notes = [.. _choice.Views(_outlook).Cautions(_outlook.Forecasts)];
        if (_steps.Any(step => step.Gain is null))
        {
            notes.Add($"{Name} lacks a forecast that the prices need.");
        }
        else if (_steps.Any(step => !step.Gain!.Surprise.Exists))
        {
            notes.Add($"{Name} has no bands, and so no risk. bands = \"adaptive\" gives it some.");
        }

        var counts = string.Join(" or ", _holdings.Where(holding => holding.Coupon > 0).Select(bond => bond.Coupons).Distinct().Order());
        var coupons =
            counts.Length > 0 ? $"Coupons are paid {counts} times a year, back from maturity; values include accrued interest. " : "";
        notes.AddRange(Warnings().Select(warning => new Note($"Warning: {warning}")));
        notes.Add(KindNotes.Sentence(_outlook.Definition, "Prices", withRemedies: true));
        notes.Add(Note.Routine($"{coupons}Payments are kept without interest. Losses count from today's value."));
        if (_outlook.Baseline is null && _steps.Any(step => step.Record is null && step.Gain?.Band(90) is var (low, high) && low < high))
        {
            notes.Add("A horizon without a record is too long for the sample.");
        }

        return _choice.Targets[^1].Horizon > 12 ? notes.Append(Note.Routine(Calibration.BeyondAYear)) : notes;
    }

    /// <param name="Baseline">The expected gain without a given path.</param>
    private sealed record Step(Target Target, PortfolioGain? Gain, PortfolioRecord? Record, double? Baseline);
}
