using Grid.Client.Reading;
using Grid.Grains.Contracts;
using Grid.Numerics.Curves;

namespace Grid.Client.Output;

/// <summary>What is said of the kind of a panel's yields, wherever zero-coupon yields are needed.</summary>
internal static class KindNotes
{
    /// <summary>For the <c>note</c> column; null unless the yields seem to be other than they are taken for.</summary>
    public static string? Warning(YieldKind? unconverted) =>
        unconverted switch
        {
            null => null,
            { IsPar: true } => "par yields are taken as zero-coupon yields",
            _ => $"yields with {Words.Of(unconverted.Compounding)} compounding are taken as continuously compounded",
        };

    /// <summary>The same as a sentence.</summary>
    /// <param name="subject">What needs zero-coupon yields, in the plural.</param>
    public static string? Warning(YieldKind? unconverted, string subject, bool withRemedies) =>
        Warning(unconverted) is { } finding
            ? $"Warning: {finding}, which distorts {subject.ToLowerInvariant()}.{(withRemedies ? $" {Remedy(unconverted!)}" : "")}"
            : null;

    /// <summary>The warning, or else what the yields are taken for.</summary>
    public static Note Sentence(RunDefinition definition, string subject, bool withRemedies) =>
        Warning(definition.RecognisedKind, subject, withRemedies)
        ?? Note.Routine(
            $"{subject} take the data as {Name(definition.Kind ?? new())}"
                + (withRemedies && definition.Kind is null ? " (--kind, --compounding)." : ".")
        );

    /// <summary>Null unless the panel is made from par yields, so that another file in the same terms would be misread.</summary>
    public static string? OfOtherFile(string subject, ReadOptions options) =>
        options.ParCoupons is null
            ? null
            : $"{subject} are read as {Name(options.PanelKind())}, into which par_coupons turns the data. "
                + "To give par yields, state their kind in place of that key.";

    public static string Name(YieldKind kind) =>
        kind.IsPar
            ? $"par yields with {Words.Count((int)kind.Compounding, "coupon")} a year"
            : $"zero-coupon yields with {Words.Of(kind.Compounding)} compounding";

    /// <param name="kind">Par yields with continuous compounding are those whose coupons are not known.</param>
    public static string Remedy(YieldKind kind) =>
        kind switch
        {
            { IsPar: false } => $"--compounding {Words.Of(kind.Compounding)}, or that key under [yields], converts them.",
            { Compounding: Compounding.Continuous } =>
                "--kind par-semiannual or --kind par-annual converts them, and --kind zero-coupon says that they are not.",
            _ => $"--kind par-{Words.Of(kind.Compounding)}, or that key under [yields], converts them.",
        };
}
