using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

/// <summary>Gives forecasts the bands and the floor that their study asks for. That needs a whole series, and is too cheap to store.</summary>
internal static class StudyBands
{
    public static (Bands Kind, double? Floor) BandsOf(this Study study, string name)
    {
        if (Array.Find(study.Models, model => model.Name == name) is { Spec: var spec })
        {
            return (spec.Bands, spec.Floor);
        }

        var combination = study.Combinations.First(candidate => candidate.Name == name);
        return (combination.Bands, combination.Floor);
    }

    /// <param name="series">From its first origin, before any cut to a period.</param>
    /// <param name="actual">At the maturities of the series.</param>
    public static ForecastSeries WithBands(this Study study, ForecastSeries series, YieldPanel actual)
    {
        var (kind, floor) = study.BandsOf(series.Model);
        if (kind == Bands.Normal && floor is null)
        {
            return series;
        }

        var law = new BandLaw(FatTails: kind == Bands.Adaptive, floor);
        var deviations = kind == Bands.Adaptive ? AdaptiveBands.Deviations(series, actual) : null;
        CurveForecast? Banded(CurveForecast? curve, int k) =>
            curve is null ? null : curve.AtLeast(floor) with { Law = law, Deviations = deviations?[k] ?? curve.Deviations };
        return series with { Curves = [.. series.Curves.Select(Banded)] };
    }
}
