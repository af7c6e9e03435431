using System.Text.RegularExpressions;
using Grid.Client.Reading.Labels;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Reading.Yields;

/// <summary>Tells the units of maturities and yields where that is safe. Null means that the user must say.</summary>
internal static partial class UnitGuess
{
    /// <param name="caption">The text beside the labels.</param>
    /// <param name="numbers">The labels, which have no unit of their own.</param>
    public static MaturityUnits? OfMaturities(string caption, double[] numbers)
    {
        if (InCaption(caption) is { } stated)
        {
            return stated;
        }

        var longest = numbers.Max();
        if (longest > 100)
        {
            var likeDays =
                numbers.Any(number => number is 90 or 91 or 182 or 364 or 365) && !numbers.Any(number => number is 12 or 24 or 36);
            return likeDays || LikeBusinessDays(numbers) || longest > Limits.LongestMaturity ? null : MaturityUnits.Months;
        }

        var likeMonths = numbers.Contains(12) && numbers.Contains(24) && !numbers.Contains(10);
        if (numbers.Any(number => number is > 0 and < 1) && !likeMonths)
        {
            return MaturityUnits.Years;
        }

        if (longest >= 12 && numbers.All(number => number < 3 || number % 3 == 0))
        {
            return MaturityUnits.Months;
        }

        return longest % 5 == 0 && longest is >= 10 and <= 50 && (numbers.Contains(5) || numbers.Contains(10)) ? MaturityUnits.Years : null;
    }

    /// <summary>Whether they hold a year of 252 days, and most are whole months of 21 days.</summary>
    public static bool LikeBusinessDays(double[] numbers) =>
        numbers.Contains(252) && 2 * numbers.Count(days => days % 21 == 0) > numbers.Length;

    /// <summary>A date column headed "month" says nothing of the maturities, hence the plurals and brackets.</summary>
    public static MaturityUnits? InCaption(string caption) =>
        Caption().Match(caption).Groups switch
        {
            _ when Business().IsMatch(caption) => MaturityUnits.BusinessDays,
            var unit when unit["years"].Success => MaturityUnits.Years,
            var unit when unit["months"].Success => MaturityUnits.Months,
            var unit when unit["days"].Success => MaturityUnits.Days,
            _ => null,
        };

    public static double InMonths(double number, MaturityUnits units) =>
        units switch
        {
            MaturityUnits.Years => 12 * number,
            MaturityUnits.Days => MaturityLabel.FromDays(number),
            MaturityUnits.BusinessDays => number * MaturityLabel.BusinessDay,
            _ => number,
        };

    /// <summary>What the labels and titles say, if they agree.</summary>
    public static YieldUnits? Stated(IEnumerable<string> texts) =>
        texts
            .Select(text =>
                BasisPoints().IsMatch(text) ? YieldUnits.BasisPoints
                : Percent().IsMatch(text) ? YieldUnits.Percent
                : (YieldUnits?)null
            )
            .OfType<YieldUnits>()
            .Distinct()
            .ToArray()
            is [var only]
            ? only
            : null;

    /// <summary>
    /// Levels alone cannot tell 0.03 for 3% from a yield of 0.03%, so small values also need the precision of decimals,
    /// a long maturity, and monthly moves of the size that decimals have: about 0.002, where percent near zero moves by 0.03.
    /// </summary>
    /// <param name="values">All of a file's yields.</param>
    /// <param name="move">The median monthly change at its longest maturity.</param>
    public static YieldUnits? OfYields(double[] values, double move, double longestMaturity)
    {
        var typical = values.Select(Math.Abs).Median();
        if (typical > 100 || (move > 3 && values.Max() > 40))
        {
            // Yields of tens of percent move by points a month, just as yields of tens of basis points do by those.
            return typical > 100 || values.Quantile(0.01) < 2 ? YieldUnits.BasisPoints : null;
        }

        // Quantiles, so that one stray value does not decide the units of a file.
        var small = values.Quantile(0.99) < 0.6 && values.Quantile(0.01) > -0.02;
        if (!small || move > 0.015 || values.All(value => Math.Abs(Math.Round(value, 3) - value) < 1e-12))
        {
            return YieldUnits.Percent;
        }

        return longestMaturity >= 60 && !(move > 0.008) ? YieldUnits.Decimal : null;
    }

    [GeneratedRegex(
        @"(?<years>years|yrs|jahren|\((?:y|yr|year|年|년)\))|(?<months>months|monaten|\((?:m|mo|月|개월)\))"
            + @"|(?<days>(?<!\p{L})days|\((?:天|日|일)\))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Caption();

    /// <summary>A title such as "Days to maturity" or "Term (years)", unlike "The last ten years".</summary>
    [GeneratedRegex(
        @"(days|months|years) (to|until) (maturity|run|redemption)"
            + @"|^(residual |remaining )?(maturit|term|tenor)\w*\W+(in )?(\w+ )?(days|months|years)\W*$",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex HeadsMaturities();

    [GeneratedRegex(@"(business|working|trading)[ _-]days|dias [úu]teis", RegexOptions.IgnoreCase)]
    private static partial Regex Business();

    [GeneratedRegex(@"basis ?points|\bbps?\b", RegexOptions.IgnoreCase)]
    private static partial Regex BasisPoints();

    [GeneratedRegex(@"%|per ?cent|prozent|pour ?cent", RegexOptions.IgnoreCase)]
    private static partial Regex Percent();
}
