using Grid.Grains.Contracts;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Joint;

namespace Grid.Client.Output;

/// <summary>What is to be shown of an outlook, whether in the terminal or on a page.</summary>
/// <param name="Targets">The dates of the tables, ascending.</param>
/// <param name="At">The maturities that were asked for, if any.</param>
/// <param name="Levels">The percentages of the bands that were asked for, if any.</param>
internal sealed record OutlookChoice(Target[] Targets, double[] At, double[] Levels)
{
    /// <summary>False if the targets are the usual ones.</summary>
    public bool IsAsked { get; init; }

    /// <summary>The targets that were asked for by their date.</summary>
    public Target[] Dates { get; init; } = [];

    /// <inheritdoc cref="OutlookViews.Earlier"/>
    public Outlook? Earlier { get; init; }

    /// <inheritdoc cref="OutlookViews.Alerts"/>
    public string[] Alerts { get; init; } = [];

    /// <inheritdoc cref="OutlookViews.Threshold"/>
    public Threshold? Threshold { get; init; }

    /// <summary>Whether the forecasts after the first share one table, without bands.</summary>
    public bool Briefly { get; init; }

    /// <summary>The date that a briefing is about: the last that was asked for, or else a year ahead.</summary>
    public Target Main => IsAsked ? Targets[^1] : Targets.First(target => target.Horizon == 12);

    /// <summary>The horizons of a fan.</summary>
    public int[] EveryMonth => [.. Enumerable.Range(1, BetweenHorizons.Around(Targets[^1].Horizon).Last())];

    /// <summary>The maturities of a drawn curve.</summary>
    public double[] WholeCurve(RunDefinition definition) => [.. definition.Actual().Maturities.Union(At).Order()];

    /// <param name="maturities">How many to show, unless some were asked for.</param>
    public OutlookViews Views(Outlook outlook, int maturities = 4, bool withRemedies = true) =>
        new(outlook, Targets, At.Length > 0 ? At : outlook.Headline(outlook.Maturities, maturities))
        {
            Levels = Levels,
            Earlier = Earlier,
            Alerts = Alerts,
            Threshold = Threshold,
            WithRemedies = withRemedies,
        };
}
