using Grid.Numerics.Filters;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Estimation;

/// <summary>A family whose models price bonds without arbitrage, and so can tell expectations from premia.</summary>
internal interface IPricesRisk
{
    /// <param name="fit">The model's fit to this window, which has not failed.</param>
    YieldDecomposition Decompose(ModelSpec spec, Observations window, ModelFit fit, double[] maturities);
}

/// <summary>A model's yields in every month of a window, and their parts. NaN marks a maturity beyond the model's reach.</summary>
/// <param name="ExpectedRate">The part that is due to the short rates expected over a bond's life.</param>
internal sealed record YieldDecomposition(YieldPanel Fitted, YieldPanel ExpectedRate)
{
    /// <summary>By month, the short rate as it would be without its lower bound. Null for a model that has none.</summary>
    public double[]? ShadowRate { get; init; }

    /// <summary>What a reader must know of how the model met these data, in whole sentences.</summary>
    public string[] Notes { get; init; } = [];

    public double TermPremium(int row, int maturity) => Fitted[row, maturity] - ExpectedRate[row, maturity];

    /// <summary>A panel from each month's curve.</summary>
    public static YieldPanel Tabulate(Period months, double[] maturities, Func<int, IEnumerable<double>> curve) =>
        new(months.From, maturities, Enumerable.Range(0, months.Length).SelectMany(curve).ToArray());
}
