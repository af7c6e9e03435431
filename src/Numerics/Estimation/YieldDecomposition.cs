using Grid.Numerics.Filters;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Estimation;

/// <summary>A family whose models price bonds without arbitrage, and so can tell expectations from premia.</summary>
internal interface IPricesRisk
{
    /// <param name="fit">The model's fit to this window, which has not failed.</param>
    /// <param name="days">At the window's maturities. If given, the result has their rows in place of the window's months.</param>
    YieldDecomposition Decompose(ModelSpec spec, Observations window, ModelFit fit, double[] maturities, DailyYields? days = null);
}

/// <summary>What a reader must know of how a model met its data, in whole sentences.</summary>
/// <param name="Hint">What the study's author can do about it.</param>
internal sealed record FitNote(string Finding, string? Hint = null);

/// <summary>A model's yields in every month or day of a window, and their parts. NaN marks a maturity beyond the model's reach.</summary>
/// <param name="ExpectedRate">The part that is due to the short rates expected over a bond's life.</param>
internal sealed record YieldDecomposition(YieldPanel Fitted, YieldPanel ExpectedRate)
{
    /// <summary>By row, the short rate as it would be without its lower bound. Null for a model that has none.</summary>
    public double[]? ShadowRate { get; init; }

    public FitNote[] Notes { get; init; } = [];

    /// <summary>Whether the model's curve must bend to every maturity that it is given, however long.</summary>
    public bool FitsEveryMaturity { get; init; }

    public double TermPremium(int row, int maturity) => Fitted[row, maturity] - ExpectedRate[row, maturity];

    /// <summary>A panel from each row's state.</summary>
    public static YieldPanel Tabulate<T>(Month first, double[] maturities, IEnumerable<T> states, Func<T, IEnumerable<double>> curve) =>
        new(first, maturities, states.SelectMany(curve).ToArray());
}
