using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Yields;

/// <summary>Chooses the series of a table that make its curve, and settles their maturities in months.</summary>
internal sealed class CurveChoice(DatedTable table, ReadOptions options)
{
    private const int MostNamed = 100;

    private int HeaderLine => table.Headers.LastOrDefault()?.Line ?? table.Rows[0].Row.Line;

    /// <param name="all">With what their own labels say.</param>
    public LabelledSeries[] Choose(LabelledSeries[] all)
    {
        var wanted = WithMaturities(Array.FindAll(all, series => options.Columns?.Any(series.Matches) ?? true));
        var candidates = Array.FindAll(wanted, series =>
            series.Meaning.Maturity is not null && (options.Columns is not null || series.Meaning.Kind < SeriesKind.Forward)
        );
        if (candidates.Length == 0)
        {
            throw NoCurve(all, wanted);
        }

        var chosen = Preferred(candidates, table.Notes);
        CheckLateRivals(candidates, chosen);
        CheckDoubts(chosen);
        CheckUnknown(chosen, wanted);
        NoteChoice(chosen, all);
        return InMonths(chosen);
    }

    /// <summary>By ascending maturity. Where one has both, zero-coupon yields go before other nominal ones.</summary>
    public static IEnumerable<LabelledSeries> BestAtEachMaturity(IEnumerable<LabelledSeries> chosen) =>
        chosen
            .GroupBy(series => series.Meaning.Maturity!.Value)
            .OrderBy(same => same.Key)
            .SelectMany(same => same.GroupBy(series => series.Meaning.Kind).MinBy(kind => kind.Key)!);

    private static bool IsFilled(LabelledSeries series) => series.Rows.Any(dated => NumberText.LooksNumeric(dated.Row[series.Column]));

    /// <summary>Adds the evidence of siblings, and failing that of titles and the file's name.</summary>
    private LabelledSeries[] WithMaturities(LabelledSeries[] wanted)
    {
        var filled = Array.FindAll(wanted, series => table.IsNumeric(series.Column) && IsFilled(series));
        var main = TitleEvidence.MainSeries(filled);
        var givenToNone = wanted.All(series => series.Meaning.Evidence != Evidence.Given);
        if (givenToNone && filled.Length > 0 && TitleEvidence.Given(table.Sheet, options.MaturityOf ?? []) is { } months)
        {
            var choices = filled.Take(4).Select(series => Remedy.Option("--columns", Remedy.Pattern(series.OwnName)));
            return main is null
                ? throw table.Sheet.Fault(
                    HeaderLine,
                    $"one maturity is given to several series. Choose one with {string.Join(" or ", choices)}."
                )
                : [main with { Meaning = new(SeriesKind.Nominal, months, Evidence.Given) }];
        }

        var weighed = SiblingEvidence.Weigh(wanted, options.MaturityUnits, table.Notes);
        if (weighed.All(series => series.Meaning.Maturity is null) && main is not null && TitleEvidence.Weigh(table, main) is { } titled)
        {
            table.Notes.Add(
                $"{Sheet.Quote(titled.Name)} is read as the yield at {Words.Months(titled.Meaning.Maturity!.Value)}, "
                    + $"after {Sheet.Quote(titled.Source!.Text)} (--maturity-of)"
            );
            return [titled];
        }

        return weighed;
    }

    private LabelledSeries[] Preferred(LabelledSeries[] candidates, List<string> notes) =>
        options.Columns is null ? WithoutClashingMoneyMarket(OfBestKind(candidates, notes), notes) : candidates;

    /// <summary>
    /// In a long table a series is unknown until its first row. If it then displaces a part of the curve, later rows would decide
    /// the earlier yields, so the user must choose.
    /// </summary>
    private void CheckLateRivals(LabelledSeries[] candidates, LabelledSeries[] chosen)
    {
        var taken = BestAtEachMaturity(chosen).ToHashSet();
        if (table.HasBlocks || taken.Count == candidates.Length)
        {
            return;
        }

        var known = new List<LabelledSeries>();
        foreach (var starting in candidates.GroupBy(series => series.Rows.Min(dated => dated.Month)).OrderBy(same => same.Key))
        {
            known.AddRange(starting);
            var then = BestAtEachMaturity(Preferred([.. known], [])).ToLookup(taken.Contains);
            if (then[true].Any() && then[false].ToArray() is [_, ..] displaced)
            {
                var remedy = Remedy.Option("--columns", SeriesClash.Patterns(taken.First(), [.. taken], displaced));
                throw table.Sheet.Fault(
                    displaced[0].Rows[0].Row.Line,
                    $"in {starting.Key} the curve includes {Names(displaced)}, which would give way to a series that starts later. "
                        + $"Say which series make the curve, as with {remedy}."
                );
            }
        }
    }

    private LabelledSeries[] OfBestKind(LabelledSeries[] candidates, List<string> notes)
    {
        if (
            options.Units == YieldUnits.Prices
            && Array.FindAll(candidates, series => series.Meaning.Kind == SeriesKind.Price) is [_, ..] prices
        )
        {
            return prices;
        }

        var kind = (SeriesKind)Math.Max((int)SeriesKind.Nominal, (int)candidates.Min(series => series.Meaning.Kind));
        if (kind is SeriesKind.Bill or SeriesKind.InflationLinked)
        {
            var taken = kind == SeriesKind.Bill ? "bill rates" : "inflation-linked yields";
            notes.Add($"no label names a nominal bond yield, so the {taken} are taken");
        }

        return Array.FindAll(candidates, series => series.Meaning.Kind <= kind);
    }

    /// <summary>Money-market rates may extend a curve, as they do one of swaps. Where they compete with it, they all give way.</summary>
    private static LabelledSeries[] WithoutClashingMoneyMarket(LabelledSeries[] chosen, List<string> notes)
    {
        var isRate = chosen.ToLookup(series =>
            series.Meaning.Evidence != Evidence.Given && series.Texts.Any(KindWords.MoneyMarket().IsMatch)
        );
        var (rates, bonds) = (isRate[true].ToArray(), isRate[false].ToArray());
        if (rates.Length == 0 || bonds.Length == 0)
        {
            return chosen;
        }

        if (rates.Any(rate => bonds.Any(bond => LabelEvidence.Agree(rate.Meaning, bond.Meaning))))
        {
            return bonds;
        }

        notes.Add(
            $"warning: the curve joins money-market rates ({Names(rates)}) to the other series. "
                + $"{Remedy.Option("--columns", SeriesClash.Patterns(bonds[0], bonds, rates))} leaves them out"
        );
        return chosen;
    }

    private void CheckDoubts(LabelledSeries[] chosen)
    {
        var (doubted, clear) = (
            Array.FindAll(chosen, series => series.Doubt is not null),
            Array.FindAll(chosen, series => series.Doubt is null)
        );
        if (doubted.Length > 0)
        {
            var others = clear.Length == 0 ? null : Remedy.Option("--columns", SeriesClash.Patterns(clear[0], clear, doubted));
            throw table.Sheet.Fault(
                HeaderLine,
                doubted[0].Doubt + (others is null ? "" : $" Or keep to series that are clear, with {others}.")
            );
        }
    }

    /// <summary>Numbered series that were not understood may be the curve itself, with only short or real rates recognised.</summary>
    private void CheckUnknown(LabelledSeries[] chosen, LabelledSeries[] wanted)
    {
        var unknown = Array.FindAll(wanted, series =>
            series.Meaning is { Maturity: null, IsRange: false, Kind: < SeriesKind.Bill }
            && table.IsNumeric(series.Column)
            && IsFilled(series)
        );
        if (unknown.Length == 0)
        {
            return;
        }

        var remedy = $"{Template(unknown)}, with a maturity such as 3M or 10Y for each MATURITY";
        var noBonds = chosen.All(series => series.Meaning is { IsBare: false, Maturity: <= 12 } or { Kind: > SeriesKind.Par });
        var numbered = unknown.Count(series =>
            series.Labels.Any(label => label.Role == LabelRole.Names && label.Text.Any(char.IsAsciiDigit))
        );
        if (options.Columns is null && noBonds && numbered > Math.Max(2, chosen.Length))
        {
            var alone = Remedy.Option("--columns", SeriesClash.Patterns(chosen[0], chosen, unknown));
            throw table.Sheet.Fault(
                HeaderLine,
                $"the only series with a clear maturity ({Names(chosen)}) are no curve of nominal bonds, "
                    + $"and {unknown.Length} others have none. "
                    + $"Give them theirs with {remedy}, or leave them out with {alone}."
            );
        }

        if (unknown.Length >= chosen.Length || options.Columns is not null)
        {
            table.Notes.Add($"warning: no maturity was found for {unknown.Length} of the series. If they are yields, add {remedy}");
        }
    }

    private void NoteChoice(LabelledSeries[] chosen, LabelledSeries[] all)
    {
        table.Notes.AddRange(chosen.Select(LabelEvidence.Overruled).OfType<string>().Take(1));
        var taken = chosen.Select(series => series.Labels).ToHashSet();
        var leftOut = Array.FindAll(all, series => series.Labels.Length > 0 && !taken.Contains(series.Labels));
        if (leftOut.Length > 0)
        {
            table.Notes.Add($"left out {leftOut.Length} of {all.Length} series (--columns, --maturity-of): {Names(leftOut)}");
        }

        var stems = chosen.Select(series => series.Meaning.Place?.Before.Trim() ?? "").Where(stem => stem.Length > 0).ToArray();
        if (stems.Distinct(StringComparer.OrdinalIgnoreCase).ToArray() is [_, _, ..] several)
        {
            table.Notes.Add(
                $"the curve joins series of different names (--columns): {string.Join(", ", several.Take(6).Select(Sheet.Quote))}"
            );
        }
    }

    private LabelledSeries[] InMonths(LabelledSeries[] chosen)
    {
        var bare = Array.FindAll(chosen, series => series.Meaning is { IsBare: true, Maturity: not 0 });
        var numbers = Array.ConvertAll(bare, series => series.Meaning.Maturity!.Value);
        var units = options.MaturityUnits ?? (bare.Length == 0 ? MaturityUnits.Months : GuessUnits(bare, numbers, chosen.Length));
        if (units == MaturityUnits.Days && UnitGuess.LikeBusinessDays(numbers))
        {
            table.Notes.Add("warning: the days are counted 365 to the year, but 252 suggests --maturity-units business-days");
        }

        var settled = Array.ConvertAll(chosen, series =>
        {
            // A month written as 0.083 years is a month.
            var months = UnitGuess.InMonths(series.Meaning.Maturity!.Value, series.Meaning.IsBare ? units : MaturityUnits.Months);
            var isWhole = months > 0.5 && Math.Abs(months - Math.Round(months)) < 0.045;
            return series with { Meaning = series.Meaning with { Maturity = Math.Round(months, isWhole ? 0 : 4) } };
        });
        if (settled.MaxBy(series => series.Meaning.Maturity) is { Meaning.Maturity: > Limits.LongestMaturity } longest)
        {
            throw table.Sheet.Fault(
                HeaderLine,
                $"{Sheet.Quote(longest.Name)} would be {longest.Meaning.Maturity} months, beyond the limit of {Limits.LongestMaturity}. "
                    + $"Give the unit of the labels with --maturity-units days, or this one's maturity with {Template([longest])}."
            );
        }

        return settled.DistinctBy(series => series.Meaning.Maturity).Count() > Limits.Maturities
            ? throw table.Sheet.Fault(
                HeaderLine,
                $"there are more than the limit of {Limits.Maturities} maturities. Choose some with --columns."
            )
            : settled;
    }

    private MaturityUnits GuessUnits(LabelledSeries[] bare, double[] numbers, int chosen)
    {
        // Beside labels such as M3, a Y10 can only be years.
        var besideMonths = bare.Length < chosen && bare.All(series => series.Source!.Text is ['y' or 'Y', ..]);
        var above = table.Headers.Where(row => row.Cells.Count(cell => cell.Length > 0) == 1).Select(row => string.Concat(row.Cells));
        var captions = above.Where(title => UnitGuess.HeadsMaturities().IsMatch(title)).Prepend(bare[0].Source!.Caption);
        var caption = captions.FirstOrDefault(text => UnitGuess.InCaption(text) is not null) ?? "";
        var units = besideMonths ? MaturityUnits.Years : UnitGuess.OfMaturities(caption, numbers);
        if (units is null)
        {
            string[] choices =
                UnitGuess.LikeBusinessDays(numbers) ? ["business-days", numbers.Max() > Limits.LongestMaturity ? "days" : "months"]
                : numbers.Max() > 100 ? ["days", "months"]
                : ["months", "years"];
            throw table.Sheet.Fault(
                HeaderLine,
                $"the maturities {string.Join(", ", bare.Take(8).Select(series => series.Source!.Text))} could be {choices[0]} or "
                    + $"{choices[1]}. "
                    + $"Say which with --maturity-units {choices[0]} or --maturity-units {choices[1]}."
            );
        }

        table.Notes.Add(UsualGuesses.OfMaturities(units.Value));
        return units.Value;
    }

    private RefusedException NoCurve(LabelledSeries[] all, LabelledSeries[] wanted)
    {
        var labels = string.Join(", ", all.Take(6).Select(series => Sheet.Quote(series.Name)));
        if (wanted.Length == 0 && options.Columns is [var pattern, ..])
        {
            var nearest = Remedy.Pattern(Words.Nearest(pattern, all.SelectMany(series => series.Texts.Append(series.Position))));
            return table.Sheet.Fault(
                HeaderLine,
                $"--columns matches none of the series ({labels}). The nearest is {Remedy.Option("--columns", nearest)}."
            );
        }

        var filled = Array.FindAll(wanted, IsFilled);
        var remedy = TitleEvidence.MainSeries(filled) is null
            ? Template(filled)
            : Remedy.MaturityOf(Path.GetFileName(table.Sheet.File), "MATURITY");
        return table.Sheet.Fault(
            HeaderLine,
            (
                table.Headers.Length == 0
                    ? "there is no header above the first date. "
                    : $"the file holds no yield history: none of its series ({labels}) is a yield of a named maturity. "
                        + "Forward rates, ranges of maturities and an incomplete set of a curve's parameters are not read. "
            ) + $"If it does hold yields, add {remedy}, with a maturity such as 3M or 10Y for each MATURITY."
        );
    }

    private static string Template(LabelledSeries[] unknown)
    {
        var labelled = unknown.DistinctBy(series => series.OwnName).Count() == unknown.DistinctBy(series => series.Column).Count();
        var isLong = unknown.DistinctBy(series => series.Column).Count() == 1;
        var names = unknown.Select(series => labelled || isLong ? Remedy.Pattern(series.OwnName) : series.Position).Distinct();
        return Remedy.Option("--maturity-of", names.Take(30).Select(name => $"{name}=MATURITY"));
    }

    private static string Names(LabelledSeries[] series) =>
        string.Join(", ", series.Take(MostNamed).Select(one => one.Name.Length > 40 ? Sheet.Quote(one.Name) : one.Name))
        + (series.Length > MostNamed ? ", …" : "");
}
