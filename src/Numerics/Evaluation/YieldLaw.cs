using Grid.Numerics.Forecasting;

namespace Grid.Numerics.Evaluation;

/// <summary>The law of one future yield. Bands, their coverage and the CRPS all come from here.</summary>
internal readonly struct YieldLaw(CurveForecast curve, int maturity)
{
    /// <summary>How many central bands make up the CRPS of given ones.</summary>
    private const int Slices = 100;

    private readonly GivenBand[] _given = Known(curve.Given, maturity);

    public bool Exists => _given.Length > 0 || !double.IsNaN(Deviation);

    /// <summary>Whether it is known only by some bands that came with the forecast.</summary>
    public bool IsGiven => _given.Length > 0;

    private double Centre => curve.Yields[maturity];

    private double Deviation => curve.Deviations?[maturity] ?? double.NaN;

    private double Floor => curve.Law?.Floor ?? double.NegativeInfinity;

    private UnitLaw Shape => curve.Law is { FatTails: true } ? UnitLaw.Fat : UnitLaw.Gaussian;

    /// <summary>The central band that holds a percentage of outcomes; NaN for a forecast without bands.</summary>
    public (double Lower, double Upper) Band(double level)
    {
        var reach = Reach(level) * Deviation;
        var (lower, upper) = _given.Length > 0 ? FromGiven(level) : (Centre - reach, Centre + reach);
        return (Math.Max(lower, Floor), Math.Max(upper, Floor));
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

    public bool Holds(double level, double outcome) => Band(level) is var (lower, upper) && lower <= outcome && outcome <= upper;

    /// <summary>In the units of the yield (Gneiting and Raftery 2007).</summary>
    public double Crps(double outcome)
    {
        if (_given.Length > 0)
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

    /// <summary>Each end is linear in the normal score between the given bands and beyond, from a middle inside the narrowest.</summary>
    private (double Lower, double Upper) FromGiven(double level)
    {
        var middle = Math.Clamp(Centre, _given[0].Lower[maturity], _given[0].Upper[maturity]);
        var (inner, next) = ((Reach: 0.0, Lower: middle, Upper: middle), 0);
        for (; next < _given.Length - 1 && _given[next].Level < level; next++)
        {
            inner = (UnitLaw.Gaussian.Reach(_given[next].Level), _given[next].Lower[maturity], _given[next].Upper[maturity]);
        }

        var outer = _given[next];
        var share = (UnitLaw.Gaussian.Reach(level) - inner.Reach) / (UnitLaw.Gaussian.Reach(outer.Level) - inner.Reach);
        return (double.Lerp(inner.Lower, outer.Lower[maturity], share), double.Lerp(inner.Upper, outer.Upper[maturity], share));
    }
}
