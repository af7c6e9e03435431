using Grid.Numerics.Forecasting;
using MathNet.Numerics.Distributions;

namespace Grid.Numerics.Evaluation;

/// <summary>The law of one future yield. Bands, probabilities, draws and scores all come from here.</summary>
internal readonly struct YieldLaw(CurveForecast curve, int maturity)
{
    /// <summary>How many central bands make up the CRPS of given ones.</summary>
    private const int Slices = 100;

    /// <summary>In standard deviations. An outcome beyond it counts as impossible.</summary>
    private const double FarthestScore = 1000;

    private readonly GivenBand[] _given = Known(curve.Given, maturity);

    public bool Exists => _given.Length > 0 || curve.Sampled is not null || !double.IsNaN(Deviation);

    /// <summary>Whether it is known only by some bands that came with the forecast.</summary>
    public bool IsGiven => _given.Length > 0;

    public double Centre => curve.Yields[maturity];

    /// <summary>For given bands, that of a normal law with the same 68% band.</summary>
    public double Deviation => IsGiven ? (FromGiven(1) - FromGiven(-1)) / 2 : curve.Deviations?[maturity] ?? double.NaN;

    public double Floor => curve.Law?.Floor ?? double.NegativeInfinity;

    public UnitLaw Shape => curve.Law is { FatTails: true } ? UnitLaw.Fat : UnitLaw.Gaussian;

    /// <summary>The central band that holds a percentage of outcomes; NaN for a forecast without bands.</summary>
    public (double Lower, double Upper) Band(double level)
    {
        var reach = IsGiven ? UnitLaw.Gaussian.Reach(level) : Reach(level);
        return (AtOwnScore(-reach), AtOwnScore(reach));
    }

    /// <summary>Its quantile at the share at which <see cref="Shape"/> has this one. So a draw of that law gives a draw of this.</summary>
    public double At(double score) =>
        AtOwnScore(
            IsGiven && Shape != UnitLaw.Gaussian
                ? Math.CopySign(Normal.InvCDF(0, 1, Math.Max(1e-300, Shape.Below(-Math.Abs(score)))), score)
                : score
        );

    /// <summary>The probability of an outcome strictly below a value, or strictly above it. NaN for a forecast without bands.</summary>
    public double Probability(double value, bool above)
    {
        if (!Exists || double.IsNaN(Centre))
        {
            return double.NaN;
        }

        // Bisection needs only rising quantiles, and so copes with floors and flat stretches.
        var (low, high) = (-FarthestScore, FarthestScore);
        for (var step = 0; step < 64; step++)
        {
            var middle = (low + high) / 2;
            var isLower = above ? AtOwnScore(middle) <= value : AtOwnScore(middle) < value;
            (low, high) = isLower ? (middle, high) : (low, middle);
        }

        var score = low == -FarthestScore ? double.NegativeInfinity : high == FarthestScore ? double.PositiveInfinity : low;
        return (IsGiven ? UnitLaw.Gaussian : Shape).Below(above ? -score : score);
    }

    /// <summary>A band's width, and its miss times two over the share that it may miss (Winkler 1972). Lower is better.</summary>
    public double IntervalScore(double level, double outcome)
    {
        var (lower, upper) = Band(level);
        return upper - lower + 200 / (100 - level) * (Math.Max(0, lower - outcome) + Math.Max(0, outcome - upper));
    }

    /// <summary>
    /// This law as it would be known from its bands at the levels that another was given with, and from a floor that both have.
    /// A few bands give only a rough CRPS, so that is the fair match for the other's.
    /// </summary>
    public YieldLaw AtLevelsOf(YieldLaw other)
    {
        var bands = new GivenBand[other._given.Length];
        foreach (var (k, band) in other._given.Index())
        {
            var (lower, upper) = Band(band.Level);
            bands[k] = new(band.Level, [lower], [upper]);
        }

        return other.IsGiven ? new(new([Centre], null) { Law = new(false, Math.Min(Floor, other.Floor)), Given = bands }, 0) : this;
    }

    /// <summary>The same for every yield of a curve, with the other's tails for their joint law.</summary>
    public static CurveForecast? AtLevelsOf(CurveForecast? own, CurveForecast? other)
    {
        if (own is null || other?.Given is not { } given)
        {
            return own;
        }

        GivenBand Reduced(GivenBand like)
        {
            var ends = like.Lower.Select((end, i) => double.IsNaN(end) ? (end, end) : new YieldLaw(own, i).Band(like.Level)).ToArray();
            return new(like.Level, Array.ConvertAll(ends, end => end.Item1), Array.ConvertAll(ends, end => end.Item2));
        }

        var floor = Math.Min(new YieldLaw(own, 0).Floor, new YieldLaw(other, 0).Floor);
        return own with { Given = Array.ConvertAll(given, Reduced), Law = new(other.Law?.FatTails ?? false, floor) };
    }

    public bool Holds(double level, double outcome) => Band(level) is var (lower, upper) && lower <= outcome && outcome <= upper;

    /// <summary>In the units of the yield (Gneiting and Raftery 2007).</summary>
    public double Crps(double outcome)
    {
        if (IsGiven || curve.Sampled is not null)
        {
            return CrpsByBands(outcome);
        }

        if (curve.Law is null)
        {
            return BandScore.CrpsOf(Centre - outcome, Deviation);
        }

        var z = (outcome - Centre) / Deviation;
        return Math.Abs(z) < 1e12 ? Deviation * Shape.Crps(z, (Floor - Centre) / Deviation) : Math.Abs(outcome - Centre);
    }

    /// <summary>The CRPS as twice the mean quantile loss over all probabilities. It is the plain twin of the closed forms too.</summary>
    public double CrpsByBands(double outcome)
    {
        var sum = 0.0;
        for (var slice = 0; slice < Slices; slice++)
        {
            var level = 100 * (slice + 0.5) / Slices;
            var (lower, upper) = Band(level);
            sum += (100 - level) / 200 * (upper - lower) + Math.Max(0, lower - outcome) + Math.Max(0, outcome - upper);
        }

        return sum / Slices;
    }

    private static GivenBand[] Known(GivenBand[]? bands, int maturity) =>
        bands is null ? [] : [.. bands.Where(band => !double.IsNaN(band.Lower[maturity]))];

    private double Reach(double level) =>
        (curve.Law is { FatTails: true }, level) switch
        {
            (false, 50) => BandScore.Reach50,
            (false, 90) => BandScore.Reach90,
            _ => Shape.Reach(level),
        };

    /// <param name="score">A normal one for given bands, and otherwise one of <see cref="Shape"/>.</param>
    private double AtOwnScore(double score) =>
        Math.Max(Floor, IsGiven ? FromGiven(score) : curve.Sampled?.At(score) ?? Centre + score * Deviation);

    /// <summary>Each end is linear in the normal score between the given bands and beyond, from a middle inside the narrowest.</summary>
    private double FromGiven(double score)
    {
        var (inner, next) = ((Reach: 0.0, End: Math.Clamp(Centre, _given[0].Lower[maturity], _given[0].Upper[maturity])), 0);
        for (; next < _given.Length - 1 && End(next, score).Reach < Math.Abs(score); next++)
        {
            inner = End(next, score);
        }

        var outer = End(next, score);
        return double.Lerp(inner.End, outer.End, (Math.Abs(score) - inner.Reach) / (outer.Reach - inner.Reach));
    }

    private (double Reach, double End) End(int band, double side) =>
        (UnitLaw.Gaussian.Reach(_given[band].Level), (side < 0 ? _given[band].Lower : _given[band].Upper)[maturity]);
}
