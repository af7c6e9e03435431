namespace Grid.Numerics;

/// <summary>
/// Part of every result's key. Raise it with any change that moves a fit or a forecast, so that old results are not reused.
/// </summary>
public static class NumericsVersion
{
    public const int Current = 3;
}
