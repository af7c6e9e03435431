namespace Grid.Numerics.Panels;

/// <summary>Monthly macroeconomic series as published, all starting in one month.</summary>
public sealed record MacroPanel(Month First, MacroSeries[] Series)
{
    public Month Last => First + (Series[0].Values.Length - 1);
}

/// <summary>One macroeconomic series. NaN marks a missing value.</summary>
/// <param name="TransformationCode">FRED-MD's code, 1 to 7, for making the series stationary.</param>
public sealed record MacroSeries(string Name, int TransformationCode, double[] Values);
