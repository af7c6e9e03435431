using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Curves;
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
    public static IEnumerable<string> Sentences(IEnumerable<Quantity> quantities, RunDefinition definition, bool withRemedies = true)
    {
        var known = definition.Actual().Maturities;
        var between = quantities.SelectMany(quantity => quantity.Tenors).Where(tenor => !IsAmong(known, tenor)).Distinct().ToArray();
        if (between.Length > 0)
        {
            yield return $"The data lack {Words.Some(between.Select(Words.Tenor), 8)}, which is linear between its neighbours.";
        }

        if (quantities.Any(quantity => quantity.NeedsZeroCouponYields))
        {
            yield return OnKind(definition, "Forward rates and par yields", withRemedies);
        }
    }

    /// <summary>For the <c>note</c> column; null unless the yields are of the wrong kind for it.</summary>
    public static string? Warning(Quantity quantity, RunDefinition definition) =>
        quantity.NeedsZeroCouponYields ? Warning(definition) : null;

    public static string? Warning(RunDefinition definition) =>
        definition.HoldsParYields ? "par yields are taken as zero-coupon yields" : null;

    /// <param name="subject">What needs zero-coupon yields, in the plural.</param>
    public static string OnKind(RunDefinition definition, string subject, bool withRemedies) =>
        definition.HoldsParYields
            ? $"Warning: {subject.ToLowerInvariant()} need zero-coupon yields, and these are par yields, taken as they stand."
                + (withRemedies ? " par_coupons = 2 under [yields] converts those of bonds with two coupons a year." : "")
            : $"{subject} take the data as zero-coupon yields with {Words.Of(definition.Compounding)} compounding"
                + (withRemedies && definition.Compounding == Compounding.Continuous ? " (par_coupons, compounding)." : ".");

    private static bool IsAmong(double[] maturities, double tenor) => maturities.Any(maturity => CurveNodes.AreSame(maturity, tenor));
}
