using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Joint;

namespace Grid.Client.Output;

/// <summary>What is said of a quantity, wherever it is shown.</summary>
internal static class QuantityNotes
{
    public const string Brier = "The Brier score is the mean squared error of the probabilities: lower is better.";

    /// <summary>"below 0".</summary>
    public static string Event(Threshold threshold) => $"{(threshold.Above ? "above" : "below")} {threshold.Value}";

    public static string Title(Quantity quantity) => quantity.Threshold is { } own ? $"{quantity.Name} {Event(own)}" : quantity.Name;

    /// <summary>Those that a study lists, whether or not its data can give them.</summary>
    public static Quantity[] Listed(RunDefinition definition) =>
        Array.ConvertAll(definition.Study.Quantities, text => QuantityText.Parse(text, cause => new RefusedException(cause)));

    /// <summary>Why the study's data cannot give it, or null if they can.</summary>
    public static string? Fault(Quantity quantity, RunDefinition definition)
    {
        var (quoted, forecast) = (definition.Yields.Maturities, definition.Actual().Maturities);
        string? Cause(double tenor) =>
            IsAmong(forecast, tenor) ? null
            : IsAmong(quoted, tenor) ? $"the study does not evaluate {Words.Tenor(tenor)}"
            : tenor < forecast[0] || tenor > forecast[^1]
                ? $"it needs {Words.Tenor(tenor)}, and the forecasts reach from {Words.Tenor(forecast[0])} to {Words.Tenor(forecast[^1])}"
            : null;
        return quantity.Tenors.Select(Cause).OfType<string>().FirstOrDefault() is { } cause
            ? $"{Sheet.Quote(quantity.Name)} cannot be given: {cause}."
            : null;
    }

    /// <summary>What their figures rest on besides the quotes.</summary>
    public static IEnumerable<Note> Sentences(IEnumerable<Quantity> quantities, RunDefinition definition, bool withRemedies = true)
    {
        var known = definition.Actual().Maturities;
        var between = quantities.SelectMany(quantity => quantity.Tenors).Where(tenor => !IsAmong(known, tenor)).Distinct().ToArray();
        if (between.Length > 0)
        {
            yield return $"The data lack {Words.Some(between.Select(Words.Tenor), 8)}, which is linear between its neighbours.";
        }

        foreach (var warning in quantities.Select(quantity => OnCoupons(quantity, definition)).OfType<string>().Distinct())
        {
            yield return $"Warning: {warning}.";
        }

        if (quantities.Any(quantity => quantity.NeedsZeroCouponYields))
        {
            yield return KindNotes.Sentence(definition, "Forward rates and par yields", withRemedies);
        }
    }

    /// <summary>For the <c>note</c> column; null unless the yields are of the wrong kind for it, or too few.</summary>
    public static string? Warning(Quantity quantity, RunDefinition definition) =>
        KindNotes.Warning(quantity.NeedsZeroCouponYields ? definition.RecognisedKind : null) ?? OnCoupons(quantity, definition);

    /// <summary>Null unless a par yield's coupons are discounted on a curve that is too thin.</summary>
    private static string? OnCoupons(Quantity quantity, RunDefinition definition)
    {
        var longest = quantity.Terms.Select(term => term.Rate).OfType<Rate.Par>().Select(par => par.Tenor).DefaultIfEmpty().Max();
        var forecast = definition.Actual().Maturities;
        return longest > 12 && forecast[0] > 12 ? $"a par yield's coupons before {Words.Tenor(forecast[0])} take the yield of that maturity"
            : definition.Yields.Maturities.Except(forecast).Any(months => months < longest)
                ? "a par yield is read off only the maturities that the study evaluates"
            : null;
    }

    private static bool IsAmong(double[] maturities, double tenor) => maturities.Any(maturity => CurveNodes.AreSame(maturity, tenor));
}
