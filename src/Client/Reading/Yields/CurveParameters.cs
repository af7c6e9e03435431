using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Numerics.Curves;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Reading.Yields;

/// <summary>
/// The series of a table that are the parameters of a Nelson-Siegel or Svensson curve, which gives a yield at any maturity.
/// </summary>
internal sealed partial class CurveParameters
{
    public static readonly double[] UsualMaturities = [3, 6, 12, 24, 36, 48, 60, 84, 120];

    private readonly DatedTable _table;
    private readonly LabelledSeries[] _betas;
    private readonly LabelledSeries[] _shapes;

    /// <summary>Whether the shapes are rates λ, and not times τ = 1/λ.</summary>
    private readonly bool _rates;

    private CurveParameters(DatedTable table, LabelledSeries[] betas, LabelledSeries[] shapes, bool rates) =>
        (_table, _betas, _shapes, _rates) = (table, betas, shapes, rates);

    public LabelledSeries[] Series => _betas;

    /// <summary>Null unless there are three betas and one tau or lambda, or four and two. They may be counted from 0 or from 1.</summary>
    public static CurveParameters? Find(DatedTable table, IEnumerable<LabelledSeries> all)
    {
        var named = all.Select(series => (Series: series, Name: series.Texts.Select(NameIn).FirstOrDefault(name => name is not null)))
            .Where(entry =>
                entry.Name is not null && entry.Series.Rows.Any(dated => NumberText.LooksNumeric(dated.Row[entry.Series.Column]))
            )
            .OrderBy(entry => entry.Name, StringComparer.Ordinal)
            .ToArray();
        var (betas, shapes) = (Array.FindAll(named, entry => entry.Name![0] == 'b'), Array.FindAll(named, entry => entry.Name![0] != 'b'));
        var complete = (betas.Length, shapes.Length) is (3, 1) or (4, 2) && named.DistinctBy(entry => entry.Name).Count() == named.Length;
        return complete
            ? new(table, [.. betas.Select(entry => entry.Series)], [.. shapes.Select(entry => entry.Series)], shapes[0].Name![0] == 'l')
            : null;
    }

    /// <summary>The parameter that a label names, as a letter and its number: b0, t1, l2. Null for any other label.</summary>
    public static string? NameIn(string label)
    {
        var name = Name().Match(label);
        if (!name.Success)
        {
            return null;
        }

        var letter = char.ToLowerInvariant(name.Groups["letter"].Value[0]) switch
        {
            'b' or 'β' => 'b',
            't' or 'τ' => 't',
            _ => 'l',
        };
        return letter + name.Groups["number"].Value;
    }

    /// <summary>
    /// Numbered columns beside the parameters may be further terms of the curve, so they are refused unless the user has asked for the
    /// parameters. Any other is named.
    /// </summary>
    public void CheckOthers(LabelledSeries[] all, bool isAsked)
    {
        bool HasValues(LabelledSeries series) =>
            _table.IsNumeric(series.Column) && series.Rows.Any(dated => dated.Row[series.Column].Any(digit => digit is > '0' and <= '9'));
        var own = _betas.Concat(_shapes).ToArray();
        var others = all.Where(series => series.Meaning is { Maturity: null, IsRange: false } && !own.Contains(series));
        static string? Stem(LabelledSeries series) => NumberInLabel.All(series.OwnName).LastOrDefault()?.Stem.ToUpperInvariant();
        var stems = own.Concat(others).Select(Stem).OfType<string>().CountBy(stem => stem).ToDictionary();
        var terms = others.Where(series => Stem(series) is { } stem && stems[stem] > 1).ToArray();
        if (terms.Any(HasValues) && !isAsked)
        {
            throw _table.Sheet.Fault(
                $"{Words.Some(terms.Select(series => series.Name), 12)} may be further terms of the curve, which are not read and without "
                    + "which its yields would be wrong. Give the publisher's yields. "
                    + "If they are no part of the curve, --parameters leaves them out."
            );
        }

        var names = others.Where(HasValues).Select(series => series.Name).ToArray();
        _table.Notes.AddRange(names.Length == 0 ? [] : [$"the curve is made without the series {Words.Some(names, 12)}"]);
    }

    /// <summary>The yields of each month's last complete set of parameters, in the units of the betas.</summary>
    /// <param name="days">If given, its days are evaluated too.</param>
    public QuotedSeries[] Evaluate(double[] maturities, MaturityUnits? units, Sampling sampling, SheetDates dates, DayQuotes? days)
    {
        var byDay = MonthlySeries.ByDay(_table, _betas.Concat(_shapes).Select(series => (series.Name, series.Quotes(_table))));
        var months = MonthsPerUnit(units, byDay[_betas.Length].Values);
        var curves = new List<(Dated Date, double[] Yields)>();
        var sampled = new HashSet<Numerics.Panels.Month>();
        foreach (var (day, first) in byDay[0].OrderByDescending(entry => entry.Key))
        {
            var date = dates.Of(first.Date);
            var endsMonth = !(date > sampling.Until) && !sampled.Contains(sampling.MonthOf(date));
            if (endsMonth || days?.Wants(date) == true)
            {
                var values = Array.ConvertAll(byDay, series => series.TryGetValue(day, out var quote) ? quote.Value : double.NaN);
                if (Curve(values, months, maturities, first.Date) is { } yields)
                {
                    curves.Add((first.Date, yields));
                    if (endsMonth)
                    {
                        sampled.Add(sampling.MonthOf(date));
                    }
                }
            }
        }

        _table.Notes.Add(
            $"yields are computed from the {(_betas.Length == 3 ? "Nelson-Siegel" : "Svensson")} parameters, "
                + "at any maturities (--maturities), "
                + $"with time in {Words.Of(units ?? MaturityUnits.Years)} (--maturity-units)"
        );
        return
        [
            .. maturities.Select(
                (maturity, at) =>
                    new QuotedSeries(
                        $"the curve at {Words.Months(maturity)}",
                        maturity,
                        [.. Enumerable.Reverse(curves).Select(curve => new Quote(curve.Date, curve.Yields[at]))],
                        _betas[0]
                    )
            ),
        ];
    }

    /// <summary>Null if a parameter is missing. The fourth term may be: the Federal Reserve writes BETA3 = 0 and TAU2 = −999.99.</summary>
    private double[]? Curve(double[] values, double months, double[] maturities, Dated date)
    {
        values = Array.ConvertAll(values, value => value is -999.99 or -999 or -9999 ? double.NaN : value);
        var (betas, shapes) = (values[.._betas.Length], values[_betas.Length..]);
        if (betas.Length == 4 && (betas[3] == 0 || (double.IsNaN(betas[3]) && double.IsNaN(shapes[1]))))
        {
            (betas, shapes) = (betas[..3], shapes[..1]);
        }

        if (betas.Concat(shapes).Any(double.IsNaN))
        {
            return null;
        }

        if (Array.FindIndex(shapes, shape => shape <= 0) is >= 0 and var bad)
        {
            throw _table.Sheet.Fault(date.Row.Line, $"{Sheet.Quote(_shapes[bad].Name)} is {shapes[bad]}, and must be positive.");
        }

        var family = CurveFamily.Of(betas.Length == 3 ? Numerics.Curves.Curve.NelsonSiegel : Numerics.Curves.Curve.Svensson)!;
        return family.Yields(betas, Array.ConvertAll(shapes, shape => (_rates ? shape : 1 / shape) / months), maturities);
    }

    /// <summary>Central banks give τ in years, where the first is seldom over ten. A λ is as often per month as per year.</summary>
    private double MonthsPerUnit(MaturityUnits? units, IEnumerable<Quote> firstShape)
    {
        if (units is null && (_rates || firstShape.Select(quote => quote.Value).Median() > 10))
        {
            throw _table.Sheet.Fault(
                $"{Sheet.Quote(_shapes[0].Name)} could count time in months or in years. "
                    + "Say which with --maturity-units months or --maturity-units years."
            );
        }

        return UnitGuess.InMonths(1, units ?? MaturityUnits.Years);
    }

    [GeneratedRegex(
        @"(?<!\p{L})(?<letter>beta|tau|lambda|[βτλ])[ _]?(?<number>[0-4])?(?![\p{L}0-9])|^(?<letter>[bt])_?(?<number>[0-4])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Name();
}
