namespace Grid.Numerics.Macro;

/// <summary>The seven transformations of McCracken and Ng (2016). Each value depends only on its own month and the two before it.</summary>
public static class FredMdTransformation
{
    public const int Codes = 7;

    /// <summary>NaN where a value is missing or has no logarithm.</summary>
    public static double[] Apply(int code, double[] series) =>
        code switch
        {
            1 => series,
            2 => Difference(series),
            3 => Difference(Difference(series)),
            4 => Log(series),
            5 => Difference(Log(series)),
            6 => Difference(Difference(Log(series))),
            7 => Difference([.. series.Select((value, t) => t > 0 && series[t - 1] != 0 ? value / series[t - 1] - 1 : double.NaN)]),
            _ => throw new ArgumentOutOfRangeException(nameof(code), code, "FRED-MD's codes run from 1 to 7."),
        };

    /// <summary>The annual form of a code (de Pooter, Ravazzolo and van Dijk 2010, section 2.2).</summary>
    public static double[] ApplyAnnual(int code, double[] series) =>
        code switch
        {
            2 or 3 => Difference(series, 12),
            5 or 6 or 7 => Difference(Log(series), 12),
            _ => Apply(code, series),
        };

    private static double[] Log(double[] series) => [.. series.Select(value => value > 0 ? Math.Log(value) : double.NaN)];

    private static double[] Difference(double[] series, int lag = 1) =>
        [.. series.Select((value, t) => t >= lag ? value - series[t - lag] : double.NaN)];
}
