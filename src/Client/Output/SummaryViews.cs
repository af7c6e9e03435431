using Grid.Numerics.Curves;
using Grid.Numerics.Description;
using Grid.Numerics.Panels;

namespace Grid.Client.Output;

/// <summary>Descriptive statistics of monthly series.</summary>
internal static class SummaryViews
{
    public const string Legend =
        "acf_k: autocorrelation at lag k. jb: Jarque-Bera. adf: augmented Dickey-Fuller, with a constant and lags by BIC.";

    public static (string Name, double Value)[] Statistics(SeriesSummary summary) =>
        [
            ("mean", summary.Mean),
            ("sd", summary.StandardDeviation),
            ("rmse", summary.RootMeanSquare),
            ("mae", summary.MeanAbsolute),
            ("min", summary.Minimum),
            ("max", summary.Maximum),
            ("skewness", summary.Skewness),
            ("kurtosis", summary.Kurtosis),
            .. SeriesSummary.Lags.Zip(summary.Autocorrelations, (lag, value) => ($"acf_{lag}", value)),
            ("jb", summary.JarqueBera.Statistic),
            ("jb_p", summary.JarqueBera.PValue),
            ("adf", summary.DickeyFuller.Statistic),
            ("adf_p", summary.DickeyFuller.PValue),
        ];

    /// <summary>One row per series, with the named statistics.</summary>
    public static Listing Table(string heading, IEnumerable<(object Name, double[] Values)> series, string[] statistics) =>
        new(
            [heading, "count", .. statistics],
            [
                .. from entry in series
                let summary = SeriesSummary.Of(entry.Values)
                let values = Statistics(summary).ToDictionary()
                select (object?[])[entry.Name, summary.Count, .. statistics.Select(statistic => new Rounded(values[statistic], 3))],
            ]
        )
        {
            Splits = true,
        };

    public static Listing OfLevels(string heading, IEnumerable<(object Name, double[] Values)> series, bool withStatistics = false) =>
        Table(
            heading,
            series,
            [
                "mean",
                "sd",
                "min",
                "max",
                "skewness",
                "kurtosis",
                "acf_1",
                "acf_12",
                "acf_30",
                "jb_p",
                "adf_p",
                .. withStatistics ? ["jb", "adf"] : Array.Empty<string>(),
            ]
        );

    public static IEnumerable<(object Name, double[] Values)> Columns(YieldPanel panel) =>
        panel.Maturities.Select((maturity, i) => ((object)maturity, panel.Column(i)));

    public static IEnumerable<(object Name, double[] Values)> Proxies(YieldPanel yields)
    {
        var months = yields.Period.Months().Select(month => FactorProxies.Of(yields.Row(month), yields.Maturities)).ToArray();
        return yields.Maturities.Length < 3
            ? []
            : FactorProxies.Names.Select((name, j) => ((object)name, Array.ConvertAll(months, proxies => proxies[j])));
    }
}
