using Grid.Numerics.Significance;

namespace Grid.Client.Studies;

/// <summary>Reads a study's [tests] table. docs/tests.md describes every key.</summary>
internal static class TestKeys
{
    public const int LongestSpan = 240;

    public static readonly string[] Keys = ["block", "kernel", "lags", "small_sample"];

    public static TestSettings Read(TomlSection root)
    {
        var (tests, defaults) = (root.Section("tests").Allow(Keys), TestSettings.Default);
        var block = tests.Number("block", 1, LongestSpan);
        return defaults with
        {
            RealityBlock = block ?? defaults.RealityBlock,
            SetBlock = block ?? defaults.SetBlock,
            Kernel = tests.Choice<Kernel>("kernel") ?? defaults.Kernel,
            Lags = tests.Integer("lags", 0, LongestSpan),
            SmallSample = tests.Flag("small_sample") ?? defaults.SmallSample,
        };
    }
}
