namespace Grid.Numerics.Forecasting;

/// <summary>A yield per maturity and the standard deviation of its error. NaN marks a maturity without a forecast.</summary>
public sealed record CurveForecast(double[] Yields, double[]? Deviations)
{
    /// <summary>Null for a normal law without a floor.</summary>
    public BandLaw? Law { get; init; }

    /// <summary>Bands that came with a forecast from elsewhere, narrowest first. They take the place of the law's shape.</summary>
    public GivenBand[]? Given { get; init; }

    /// <summary>The law of a single value that is made of several yields, where it has no closed form. It is never stored.</summary>
    internal SampledLaw? Sampled { get; init; }

    /// <param name="isDropped">Of the position of a maturity.</param>
    internal CurveForecast Without(Func<int, bool> isDropped) =>
        Enumerable.Range(0, Yields.Length).Any(isDropped)
            ? this with { Yields = [.. Yields.Select((yield, i) => isDropped(i) ? double.NaN : yield)] }
            : this;

    /// <summary>At other maturities than its own, with NaN for those that it lacks.</summary>
    internal CurveForecast At(double[] own, double[] wanted)
    {
        double[] Chosen(double[] values) =>
            Array.ConvertAll(wanted, maturity => Array.IndexOf(own, maturity) is >= 0 and var i ? values[i] : double.NaN);
        return this with
        {
            Yields = Chosen(Yields),
            Deviations = Deviations is null ? null : Chosen(Deviations),
            Given = Given?.Select(band => new GivenBand(band.Level, Chosen(band.Lower), Chosen(band.Upper))).ToArray(),
        };
    }

    internal CurveForecast AtLeast(double? floor) =>
        floor is { } least ? this with { Yields = Array.ConvertAll(Yields, yield => Math.Max(yield, least)) } : this;
}

/// <summary>The law of an outcome around its forecast.</summary>
/// <param name="FatTails">Student's t with six degrees of freedom, and otherwise normal.</param>
/// <param name="Floor">All the probability below it lies on it.</param>
public sealed record BandLaw(bool FatTails, double? Floor);

/// <summary>A central band by maturity, with NaN where there is none.</summary>
/// <param name="Level">The percentage of outcomes that it should hold.</param>
public sealed record GivenBand(double Level, double[] Lower, double[] Upper);
