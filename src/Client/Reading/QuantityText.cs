using System.Globalization;
using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Numerics.Joint;
using Terms = (double Weight, Grid.Numerics.Joint.Rate Rate)[];

namespace Grid.Client.Reading;

/// <summary>
/// Reads an expression such as 10Y - 2Y, in any letter case.
/// <code>
/// quantity = (sum | "mean(" sum ")") [("&lt;" | "&gt;") number]
/// sum      = [sign] term {sign term}
/// term     = [number "*"] rate {("*" | "/") number}
/// rate     = tenor | tenor tenor | "par(" tenor ["," number] ")" | "(" sum ")"
/// </code>
/// </summary>
internal sealed partial class QuantityText
{
    public const int UsualCoupons = 2;

    private const string RateForms = "a maturity such as 10Y, a forward rate such as 5Y5Y or a par yield such as par(10Y)";
    private const double LargestWeight = 1e6;

    private readonly string _text;
    private readonly Func<string, Exception> _fault;
    private readonly Match[] _tokens;
    private int _next;

    private QuantityText(string text, Func<string, Exception> fault)
    {
        _text = text;
        _fault = fault;
        _tokens = Token().Matches(text.Replace('\u2212', '-').Replace('\u2013', '-')).ToArray();
    }

    private string Next => _next < _tokens.Length ? _tokens[_next].Value.ToUpperInvariant() : "";

    private int Place => _next < _tokens.Length ? _tokens[_next].Index : _text.Length;

    /// <param name="fault">Makes the refusal for a cause.</param>
    public static Quantity Parse(string text, Func<string, Exception> fault) =>
        text.Length <= Limits.ExpressionLength
            ? new QuantityText(text, fault).Whole()
            : throw fault($"{Sheet.Quote(text)} is longer than the limit of {Limits.ExpressionLength:N0} characters.");

    private static Terms Times(double factor, Terms terms) => Array.ConvertAll(terms, term => (factor * term.Weight, term.Rate));

    /// <summary>A number with its units, a word, or any other character.</summary>
    [GeneratedRegex(@"[0-9.]+(?:[a-z]+[0-9.]*)*|[a-z]+|\S", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Token();

    [GeneratedRegex(@"^([0-9]*\.?[0-9]+[YMWD]){1,2}$")]
    private static partial Regex Tenors();

    private Quantity Whole()
    {
        var isMean = Takes("MEAN");
        var terms = isMean ? Bracketed() : Sum();
        var name = string.Join(' ', _text[..Place].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        var above = Next == ">";
        Threshold? threshold = Takes("<") || Takes(">") ? new(Bound(), above) : null;
        if (Next != "")
        {
            throw Fault(threshold is not null || isMean ? "nothing more was expected" : "+ or - was expected");
        }

        Terms merged = [.. terms.GroupBy(term => term.Rate, (rate, same) => (same.Sum(term => term.Weight), rate))];
        merged = Array.FindAll(merged, term => term.Weight != 0);
        return merged.Length == 0 || merged.Any(term => !(Math.Abs(term.Weight) <= LargestWeight))
            ? throw _fault($"{Sheet.Quote(_text)} needs weights that do not cancel, and are at most {LargestWeight:N0} in size.")
            : new(name, merged, isMean) { Threshold = threshold };
    }

    private Terms Sum()
    {
        Terms terms = [];
        do
        {
            terms = [.. terms, .. Times(Sign(), Term())];
        }
        while (Next is "+" or "-");
        return terms;
    }

    private Terms Term()
    {
        var factor = 1.0;
        if (IsNumber(out _))
        {
            var written = Next;
            factor = Number();
            Expect("*", $"* was expected after a weight. A maturity needs its unit, as in {written}Y or {written}M");
        }

        var terms = Rate();
        while (Next is "*" or "/")
        {
            factor = Takes("*") || !Takes("/") ? factor * Number() : factor / Number();
        }

        return Times(factor, terms);
    }

    private Terms Rate()
    {
        if (Next == "(")
        {
            return Bracketed();
        }

        if (!Takes("PAR"))
        {
            var tenors = TenorsHere(most: 2, Next == "MEAN" ? "mean(...) must hold the whole sum" : $"{RateForms} was expected");
            return [(1, tenors is [var start, var length] ? new Rate.Forward(start, length) : new Rate.Yield(tenors[0]))];
        }

        Expect("(");
        var tenor = TenorsHere(most: 1, "a maturity such as 10Y was expected")[0];
        var coupons = !Takes(",") ? UsualCoupons
            : IsNumber(out var count) && count is 1 or 2 or 4 or 12 ? (int)Number()
            : throw Fault("1, 2, 4 or 12 coupons a year were expected");
        Expect(")");
        return [(1, new Rate.Par(tenor, coupons))];
    }

    private Terms Bracketed()
    {
        Expect("(");
        var terms = Sum();
        Expect(")");
        return terms;
    }

    /// <summary>In months.</summary>
    private double[] TenorsHere(int most, string expected)
    {
        var written = Tenors().Match(Next).Groups[1].Captures;
        if (written.Count == 0 || written.Count > most)
        {
            throw Fault(expected);
        }

        double[] months = [.. written.Select(tenor => MaturityLabel.Parse(tenor.Value).Maturity ?? double.NaN)];
        if (!(months.Min() > 0 && months.Sum() <= Limits.LongestMaturity))
        {
            throw Fault($"maturities must be above zero and at most {Limits.LongestMaturity / 12} years");
        }

        _next++;
        return months;
    }

    private double Bound() => Next == "=" ? throw Fault("an event takes < or >, without =") : Sign() * Number();

    private int Sign() => Takes("+") || !Takes("-") ? 1 : -1;

    private bool IsNumber(out double number) =>
        double.TryParse(Next, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    private double Number()
    {
        var number = IsNumber(out var read) ? read : throw Fault("a number was expected");
        _next++;
        return number;
    }

    private bool Takes(string token)
    {
        var isNext = Next == token;
        _next += isNext ? 1 : 0;
        return isNext;
    }

    private void Expect(string token, string? cause = null)
    {
        if (!Takes(token))
        {
            throw Fault(cause ?? $"{token} was expected");
        }
    }

    private Exception Fault(string cause) =>
        _fault($"in {Sheet.Quote(_text)}, at {(Next == "" ? "its end" : $"character {Place + 1}")}, {cause}.");
}
