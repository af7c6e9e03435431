using System.Text.RegularExpressions;
using Grid.Client.Reading.Labels;

namespace Grid.Client.Reading.Yields;

/// <summary>Tables in which y0, y1, … only count the yields, and t0, t1, … beside them hold their maturities.</summary>
internal static partial class MaturityColumns
{
    private const int Fewest = 3;

    /// <summary>The yields alone, labelled with those maturities. Any other table's series come back as they are.</summary>
    public static LabelledSeries[] Apply(DatedTable table, LabelledSeries[] all)
    {
        var families = (
            from series in all
            let place = NumberInLabel.All(series.OwnName).LastOrDefault()
            where place is not null && series.Labels.Length > 0 && place.Stem != "*" && table.IsNumeric(series.Column)
            orderby place.Number
            group (Series: series, place.Number) by place.Stem into family
            where family.Count() >= Fewest
            select family
        ).ToArray();
        foreach (var times in families)
        {
            var numbers = times.Select(member => member.Number);
            var twins = Array.FindAll(families, other => other != times && other.Select(member => member.Number).SequenceEqual(numbers));
            if (twins.Length == 0)
            {
                continue;
            }

            var values = times.Select(member => member.Series.Quotes(table).Select(quote => quote.Value).Where(double.IsFinite).Distinct());
            double[][] held = [.. values.Select(own => own.Take(2).ToArray())];
            var rises = held.All(own => own.Length > 0) && held.Zip(held.Skip(1)).All(pair => pair.First[0] < pair.Second[0]);
            var isFixed = held.All(own => own.Length == 1);
            if (!rises || !(isFixed ? table.Rows.Length > 1 : TimeStem().IsMatch(times.Key)))
            {
                continue;
            }

            var names = $"{times.First().Series.Name} to {times.Last().Series.Name}";
            if (!isFixed || twins is not [var yields])
            {
                throw table.Sheet.Fault(
                    $"{names} hold maturities, which {(isFixed ? "several sets of columns could belong to" : "change from row to row")}. "
                        + "Give a table with one column for each fixed maturity."
                );
            }

            table.Notes.Add($"{names} are read as the maturities of {yields.First().Series.Name} to {yields.Last().Series.Name}");
            LabelledSeries Labelled(LabelledSeries series, double maturity) =>
                series with
                {
                    Labels = [new(ExactPanel.Text(maturity), LabelRole.Names, times.Key), new(series.OwnName, LabelRole.Selects)],
                };
            return [.. yields.Zip(held, (member, own) => Labelled(member.Series, own[0]))];
        }

        return all;
    }

    [GeneratedRegex(@"^(t|m|x|tau|ttm|term|tenor|mat|maturity|time|days?|months?|years?)[ _.]?\*$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeStem();
}
