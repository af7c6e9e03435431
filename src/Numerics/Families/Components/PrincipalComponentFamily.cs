using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Families.Components;

/// <summary>
/// Each yield on this month's components and on their own regressors. Since the components' forecast is a projection on those,
/// the yield's forecast is that of its regression on them alone (de Pooter, Ravazzolo and van Dijk 2010, equation 5).
/// </summary>
internal sealed class PrincipalComponentFamily : ComponentFamily
{
    private static readonly Setting<Extraction> Extracted = OwnSetting.Choice<Extraction>("components");

    private enum Extraction
    {
        Once,
        EachStep,
    }

    public override IReadOnlyList<Setting> Settings => [.. base.Settings, Extracted];

    protected override bool RemembersLastMonth => true;

    public override bool Claims(ModelSpec spec) => spec is { Method: Method.TwoStep, Curve: Curve.PrincipalComponents };

    public override string? Conflict(ModelSpec spec) =>
        Extracted.Of(spec) == Extraction.EachStep && spec.MacroFactors > 0
            ? "components = \"each-step\" takes no macro factors"
            : base.Conflict(spec);

    /// <summary>Extracting again moves the yields. Their bands keep the width that they have without it.</summary>
    public override CurveForecast Forecast(ModelFit fit, ForecastRequest request)
    {
        var forecast = base.Forecast(fit, request);
        if (Extracted.Of(request.Spec) == Extraction.Once || request.Steps == 0)
        {
            return forecast;
        }

        var curve = RepeatedExtraction.Forecast(fit.Own!, request.Steps);
        double At(double maturity) => Array.IndexOf(request.Fitted, maturity) is >= 0 and var i ? curve[i] : double.NaN;
        return forecast with { Yields = Array.ConvertAll(request.Maturities, At) };
    }

    protected override ModelFit FitYields(FitProblem problem, FactorOutlook outlook, Lagged[] states, YieldComponents components)
    {
        var yields = problem.Window.Yields;
        Lagged[] regressors =
            [.. states.Take(2 * YieldComponents.Count), .. MacroProcess.Regressors(problem.Spec, problem.Window.MacroFactors)];
        return new()
        {
            YieldRegressions = [.. Enumerable.Range(0, yields.Maturities.Length).Select(Row)],
            Own = Extracted.Of(problem.Spec) == Extraction.EachStep ? RepeatedExtraction.Fit(yields, components) : null,
        };

        double[] Row(int maturity) =>
            TimeRegression.Fit(yields.Column(maturity), regressors) is { } equation
                ?
                [
                    equation.Intercept,
                    .. states.Select(state => Array.IndexOf(regressors, state) is >= 0 and var k ? equation.Slopes[k] : 0),
                ]
                : [double.NaN, .. new double[states.Length]];
    }

    protected override double[]?[] Rows(ModelFit fit, ForecastRequest request) =>
        Array.ConvertAll(request.Maturities, maturity => request.AtFitted(fit.YieldRegressions, maturity));
}
