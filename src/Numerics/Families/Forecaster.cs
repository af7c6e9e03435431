using Grid.Numerics.Estimation;
using Grid.Numerics.Families;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Forecasting;

/// <summary>Carries a fitted model forward from the end of its window.</summary>
/// <param name="panel">The maturities of the panel that the model was given.</param>
/// <param name="maturities">Those to forecast, ascending. A model without a smooth curve gives only those that it was fitted to.</param>
public sealed class Forecaster(ModelSpec spec, double[] panel, double[] maturities)
{
    private readonly ModelFamily _family = ModelFamilies.Of(spec);
    private readonly double[] _fitted = spec.FittedOf(panel);

    /// <summary>Whether forecasts come with standard deviations, which cost more than the yields do.</summary>
    public bool WithDeviations { get; init; } = true;

    /// <summary>Null for a failed fit.</summary>
    /// <param name="horizon">For direct forecasts, the one that the fit was made for.</param>
    public CurveForecast? Forecast(ModelFit fit, int horizon)
    {
        if (fit.Status == FitStatus.Failed)
        {
            return null;
        }

        var request = new ForecastRequest(spec, fit.Maturities ?? _fitted, maturities, horizon, WithDeviations);
        var curve = _family.Forecast(fit, request);
        if (fit.OriginErrors is { } errors && errors.Any(double.IsFinite))
        {
            curve = curve with
            {
                Yields = [.. curve.Yields.Zip(maturities, (yield, maturity) => yield + request.Interpolate(errors, maturity))],
            };
        }

        return curve.AtLeast(spec.Floor);
    }
}
