namespace Grid.Numerics.Macro;

/// <summary>The seven transformations of McCracken and Ng (2016). Each value depends only on its own month and the two before it.</summary>
public static class FredMdTransformation
{
    public const int Codes = 7;

    /// <summary>NaN where a value is missing or has no logarithm.</summary>
    public static double[] Apply(int code, double[] series) => code switch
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

    private static double[] Log(double[] series) => [.. series.Select(value => value > 0 ? Math.Log(value) : double.NaN)];

    private static double[] Difference(double[] series) => [.. series.Select((value, t) => t > 0 ? value - series[t - 1] : double.NaN)];
}
