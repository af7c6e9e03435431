namespace Grid.Client.Comparison;

/// <summary>
/// The main claims of each paper's abstract and conclusion that its tables can test. Each holds on the published cells.
/// Means are over the maturities that the paper prints, from three months on.
/// </summary>
internal static class PaperClaims
{
    /// <summary>How far a ratio may lie from a published one and still be close.</summary>
    private const double Close = 0.05;

    public static Claim[] Of(string paper) =>
        paper switch
        {
            "djodikromo-2016" => Djodikromo(),
            "de-pooter-2007" => DePooter(),
            "de-pooter-ravazzolo-van-dijk-2010" => DePooterRavazzoloAndVanDijk(),
            "yeh-2019" => Yeh(),
            "de-vlieger-2017" => DeVlieger(),
            _ => [],
        };

    private static Claim[] Djodikromo() =>
        [
            new(
                "Over 1985 to 2009 no extension beats DNS at 6 or 12 months.",
                "the lowest mean ratio of any extension at either horizon is at least 1",
                cells => cells.Of("6", "*").At(6, 12).By(cell => (cell.Model, cell.Horizon)).Min(row => row.Mean()),
                lowest => lowest >= 1
            )
            {
                Remark =
                    "With the thesis's own set-up this reverses: FADNS beats DNS at both horizons. "
                    + "Why the published rows do not is unknown. "
                    + "With macro factors extracted window by window, it loses that gain if the series are untransformed, "
                    + "and keeps it if they are transformed.",
            },
            new(
                "SFADNS gains up to 28% on DNS in the volatile years 2005 to 2009.",
                "its lowest ratio one month ahead is within 0.05 of 0.72, or below",
                cells => cells.Of("8", "SFADNS-*").At(1).Min(),
                lowest => lowest <= 0.72 + Close
            ),
            new(
                "Over the whole period, extensions gain up to 14% one month ahead.",
                "the lowest ratio is within 0.05 of 0.86, or below",
                cells => cells.Of("6", "*").At(1).Min(),
                lowest => lowest <= 0.86 + Close
            ),
            new(
                "In the calm years 1995 to 1999 GARCH helps at short and middle maturities, at every horizon.",
                "DNS-GARCH's mean ratio up to 36 months is below 1 at its worst horizon",
                cells => cells.Of("7", "DNS-GARCH").Maturities(to: 36).By(cell => cell.Horizon).Max(row => row.Mean()),
                worst => worst < 1
            ),
            new(
                "With a moving decay alone, the extended filter forecasts better than the unscented.",
                "DNS-TVL-EKF's mean ratio less DNS-TVL-UKF's is negative",
                cells => cells.Of("6", "DNS-TVL-EKF").Mean() - cells.Of("6", "DNS-TVL-UKF").Mean(),
                difference => difference < 0
            ),
            new(
                "Combining the extensions pays in the calm years, one month ahead.",
                "the combinations' mean ratio is below 1",
                cells => cells.Of("10", "EW-* RMSPE-*").At(1).Mean(),
                mean => mean < 1
            ),
        ];

    private static Claim[] DePooter() =>
        [
            new(
                "More flexible curves fit better in sample.",
                "the mean RMSE of the four-factor curve over that of the three-factor curve is below 1",
                cells => FitError(cells, "2", "NS2-4") / FitError(cells, "2", "NS2-3"),
                ratio => ratio < 1
            ),
            new(
                "The one-step four-factor model with AR factors beats the random walk, most at long horizons.",
                "NS1-4-AR's mean ratio at 6 and 12 months is below 1",
                cells => cells.Of("7 8", "NS1-4-AR").Maturities().Mean(),
                mean => mean < 1
            ),
            new(
                "The fourth factor improves the forecasts.",
                "NS1-4-AR's mean ratio less NS1-3-AR's is negative",
                cells => cells.Of("5 6 7 8", "NS1-4-AR").Maturities().Mean() - cells.Of("5 6 7 8", "NS1-3-AR").Maturities().Mean(),
                difference => difference < 0
            ),
            new(
                "The gain on the random walk is there in both subsamples.",
                "NS1-4-AR's mean ratio at 6 and 12 months is below 1 in its worse subsample",
                cells => cells.Of("10 12", "NS1-4-AR").Maturities().By(cell => cell.Table).Max(row => row.Mean()),
                worse => worse < 1
            ),
        ];

    private static Claim[] DePooterRavazzoloAndVanDijk() =>
        [
            new(
                "Macro factors tend to improve the forecasts.",
                "the mean ratio of the six models with them less that of the six without is negative",
                cells =>
                    cells.Of("*", "AR-X VAR-X NS*-X ATSM-X").Maturities().Mean()
                    - cells.Of("*", "AR VAR NS2-AR NS2-VAR NS1 ATSM").Maturities().Mean(),
                difference => difference < 0
            ),
            new(
                "Combining forecasts does better than the typical model.",
                "FC-MSPE-ALL's mean ratio less that of the twelve estimated models is negative",
                cells => cells.Of("*", "FC-MSPE-ALL").Maturities().Mean() - cells.Of("*", "AR* VAR* NS* ATSM*").Maturities().Mean(),
                difference => difference < 0
            ),
            new(
                "Combinations gain on the random walk at long maturities.",
                "FC-MSPE-X's mean ratio from 60 months on is below 1",
                cells => cells.Of("*", "FC-MSPE-X").Maturities(from: 60).Mean(),
                mean => mean < 1
            ),
        ];

    private static Claim[] Yeh() =>
        [
            new(
                "No single model beats the random walk at every horizon.",
                "the lowest of the models' worst trace ratios is at least 1",
                cells => cells.Of("3", "NS* AS*").Traces().By(cell => cell.Model).Min(row => row.Max()),
                lowest => lowest >= 1
            ),
            new(
                "One month ahead there is hardly anything to predict.",
                "the lowest trace ratio of any model or combination is at least 0.98",
                cells => cells.Where(cell => cell.IsRatio).At(1).Traces().Min(),
                lowest => lowest >= 0.98
            ),
            new(
                "Shifting endpoints beat the random walk at longer horizons.",
                "the highest trace ratio of NS-ES and AS-ES at 6 and 12 months is below 1",
                cells => cells.Of("3", "*-ES").At(6, 12).Traces().Max(),
                highest => highest < 1
            ),
            new(
                "Combinations forecast better than any single model.",
                "at 12 months the best combination's trace ratio less the best model's is negative",
                cells => cells.Of("4", "*").At(12).Traces().Min() - cells.Of("3", "NS* AS*").At(12).Traces().Min(),
                difference => difference < 0
            )
            {
                Remark = "It holds only while the Kalman weights see errors that have not yet come true.",
            },
        ];

    private static Claim[] DeVlieger() =>
        [
            new(
                "A free decay fits better in sample.",
                "the mean RMSE of NLS over that of OLS is below 1",
                cells => FitError(cells, "B6", "NLS") / FitError(cells, "B6", "OLS"),
                ratio => ratio < 1
            ),
            new(
                "A free decay forecasts worse.",
                "the mean RMSPE of NLS-AR over that of OLS-AR is above 1",
                cells => cells.Of("*", "NLS-AR").Mean() / cells.Of("*", "OLS-AR").Mean(),
                ratio => ratio > 1
            ),
            new(
                "ARQ and ARQL forecast about as well as an AR(1).",
                "the mean RMSPE of OLS-ARQ and OLS-ARQL over that of OLS-AR is within 0.05 of 1",
                cells => cells.Of("*", "OLS-ARQ*").Mean() / cells.Of("*", "OLS-AR").Mean(),
                ratio => Math.Abs(ratio - 1) <= Close
            ),
            new(
                "An AR(1) for the factors of a fixed decay is hard to beat.",
                "the mean RMSPE of OLS-AR over that of the best random walk is below 1",
                cells => cells.Of("*", "OLS-AR").Mean() / cells.Of("*", "*-RW").By(cell => cell.Model).Min(row => row.Mean()),
                ratio => ratio < 1
            )
            {
                Remark = "It holds only because the published AR rows are one-month forecasts at every horizon. "
                    + "Without that the random walks win.",
            },
        ];

    private static double FitError(CellSet cells, string table, string curve) =>
        cells.Of(table, curve).Maturities().Where(cell => cell.Statistic.StartsWith("fit_rmse", StringComparison.Ordinal)).Mean();
}
