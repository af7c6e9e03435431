using Grid.Numerics.Algebra;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using static System.FormattableString;

namespace Grid.Numerics.Families.Acm;

/// <summary>The affine model of Adrian, Crump and Moench (2013), whose prices of risk come from regressions of bond returns.</summary>
internal sealed class AcmFamily : ModelFamily, IPricesRisk
{
    /// <summary>
    /// The regressions fit returns and not yields. Prices that miss a held bond by a greater RMSE, in points, have run away.
    /// </summary>
    private const double WorstError = 1;

    private const double NotableError = 0.15;

    private static readonly Setting<int> Factors = OwnSetting.Integer("factors", usual: 5, least: 1, most: 8);
    private static readonly Setting<int> Longest = OwnSetting.Integer("longest_maturity", usual: 120, least: 24, most: 360);
    private static readonly Setting<string?> Proxy = OwnSetting.Text("short_rate_proxy", ofOwnData: true);
    private static readonly Setting<Month?> ProxyUntil = OwnSetting.Month("proxy_until", ofOwnData: true);

    public override string Name => "acm";

    public override IReadOnlyList<Setting> Settings => [Factors, Longest, Proxy, ProxyUntil, ModelSettings.Anchor];

    public override double Cost(ModelSpec spec) => 2;

    public override string? RawSeries(ModelSpec spec) => Proxy.Of(spec);

    public override string? Conflict(ModelSpec spec) =>
        Proxy.Of(spec) is null == ProxyUntil.Of(spec) is null ? null : "short_rate_proxy and proxy_until need each other";

    public override string? Unsuited(ModelSpec spec, double[] fitted)
    {
        var factors = Factors.Of(spec);
        if (fitted.Length < factors)
        {
            return $"factors = {factors} needs as many maturities, and there are {fitted.Length}";
        }

        var needed = 12 * Math.Max(1, factors - 1);
        return LongestOf(spec, fitted) < needed
            ? $"factors = {factors} needs the returns of bonds up to {needed} months, and its longest is {LongestOf(spec, fitted)}"
            : null;
    }

    public override Absence WhyMissing(bool isFitted, bool isQuotedAtOrigin) => Absence.BeyondCurve;

    public override Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler) =>
        Task.FromResult(Fit(problem.Spec, problem.Window));

    public override CurveForecast Forecast(ModelFit fit, ForecastRequest request)
    {
        var outlook = fit.Outlooks[0]!;
        var pricing = new AcmPricing(
            fit.Own![nameof(AcmPricing.ShortRate)],
            SmallMatrix.Square(outlook.Transition),
            SmallMatrix.Square(outlook.Noise),
            fit.Own[nameof(AcmPricing.ReturnVariance)][0],
            new(outlook.Mean.Length, outlook.Mean.Length + 1, fit.Own[nameof(AcmPricing.RiskPrices)])
        );
        return StateProjection.Linear(fit, request, pricing.Rows(request.Maturities, LongestOf(request.Spec, request.Fitted)));
    }

    public override Task<InSampleFit> DescribeAsync(FitProblem problem, ModelFit fit, LaneScheduler scheduler)
    {
        var (yields, estimates) = (problem.Window.Yields, Estimate(problem.Spec, problem.Window, out _)!);
        string[] names = [.. Enumerable.Range(1, Factors.Of(problem.Spec)).Select(k => $"pc{k}")];
        var paths = names.Select((name, k) => (Name: name, Values: Array.ConvertAll(estimates.States, state => state?[k] ?? double.NaN)));
        return Task.FromResult(
            new InSampleFit(
                fit,
                yields.Period,
                [
                    .. Parameters(estimates.Pricing, names)
                        .Select(entry => new ParameterEstimate(entry.Name, entry.Value, double.NaN, false)),
                ],
                [.. paths.Select(path => new StatePath(path.Name, path.Values, path.Values))],
                Residuals(problem.Spec, yields, estimates)
            )
        );
    }

    public YieldDecomposition Decompose(ModelSpec spec, Observations window, ModelFit fit, double[] maturities, DailyYields? days = null)
    {
        var (yields, estimates) = (window.Yields, Estimate(spec, window, out _)!);
        var longest = LongestOf(spec, yields.Maturities);
        var states = days is null ? estimates.States : StatesOn(days, yields, estimates, Monthly(longest));
        YieldPanel Priced(AcmPricing pricing)
        {
            var rows = pricing.Rows(maturities, longest);
            return YieldDecomposition.Tabulate(yields.First, maturities, states, state => rows.Select(row => Yield(row, state)));
        }

        var misfit = Misfit(yields.Maturities, fit.NoiseVariances, NotableError);
        string?[] notes =
        [
            yields.First <= ProxyUntil.Of(spec) ? $"Up to {ProxyUntil.Of(spec)} its short rate comes from {Proxy.Of(spec)}." : null,
            misfit is null ? null : $"Its prices miss {misfit}, so its premia are rough.",
            NeededYields.Note(yields, Monthly(longest)),
        ];
        return new(Priced(estimates.Pricing), Priced(estimates.Pricing.RiskNeutral()))
        {
            Notes = [.. notes.OfType<string>().Select(note => new FitNote(note))],
        };
    }

    /// <summary>As the New York Fed has them: each day's curve under the mean and loadings of the months.</summary>
    private static double[]?[] StatesOn(DailyYields days, YieldPanel months, AcmEstimates estimates, double[] needed)
    {
        var loadings = new ComponentLoadings(NeededYields.Of(months, needed), estimates.States);
        var curves = NeededYields.Of(days.Curves, needed);
        return [.. curves.Period.Months().Select(row => loadings.ComponentsOf(curves.Row(row)))];
    }

    private static int LongestOf(ModelSpec spec, double[] fitted) => (int)Math.Min(Longest.Of(spec), fitted[^1]);

    private static double[] Monthly(int longest) => [.. Enumerable.Range(1, longest).Select(months => (double)months)];

    private static AcmEstimates? Estimate(ModelSpec spec, Observations window, out string? fault)
    {
        var yields = NeededYields.Of(window.Yields, Monthly(LongestOf(spec, window.Yields.Maturities)));
        if (Proxy.Of(spec) is not { } series)
        {
            return AcmRegressions.Estimate(yields, Factors.Of(spec), out fault);
        }

        var mended = new ShortRateProxy(series, ProxyUntil.Of(spec)!.Value).Mend(yields, window.RawSeries, out fault);
        return mended is null ? null : AcmRegressions.Estimate(mended, Factors.Of(spec), out fault);
    }

    private static ModelFit Fit(ModelSpec spec, Observations window)
    {
        if (Estimate(spec, window, out var fault) is not ({ } states, _, { } pricing) estimates)
        {
            return ModelFit.Failure(fault!);
        }

        var (residuals, longest) = (Residuals(spec, window.Yields, estimates), LongestOf(spec, window.Yields.Maturities));
        var noise = MeanSquares(residuals);
        var explodes = !pricing.Rows([longest], longest)[0]!.All(double.IsFinite);
        if ((explodes ? "the long yields without bound" : Misfit(residuals.Maturities, noise, WorstError)) is { } misfit)
        {
            return ModelFit.Failure($"its prices miss {misfit}; a smoother curve or another number of factors may be priced");
        }

        // If the window's last months have no curve, the state is carried over them.
        var (last, size) = (Array.FindLastIndex(states, state => state is not null), pricing.Transition.Rows);
        var outlook = new FactorOutlook(
            states[last]!,
            new double[size * size],
            new double[size],
            pricing.Transition.Values,
            pricing.Covariance.Values
        );
        return new()
        {
            Outlooks = [outlook.After(states.Length - 1 - last)],
            NoiseVariances = noise,
            Own = new()
            {
                [nameof(AcmPricing.ShortRate)] = pricing.ShortRate,
                [nameof(AcmPricing.ReturnVariance)] = [pricing.ReturnVariance],
                [nameof(AcmPricing.RiskPrices)] = pricing.RiskPrices.Values,
            },
        };
    }

    /// <summary>The worst error among the bonds whose returns are priced, in words; null if it is within the tolerance.</summary>
    private static string? Misfit(double[] maturities, double[] meanSquares, double tolerance)
    {
        var missed = maturities.Zip(meanSquares, (maturity, square) => (Maturity: maturity, Error: Math.Sqrt(square)))
            .Where(bond => bond.Maturity >= AcmRegressions.ShortestHeld && bond.Error > tolerance);
        return missed.OrderBy(bond => bond.Error).ToArray() is [.., var worst]
            ? Invariant($"the {worst.Maturity}-month yield by an RMSE of {worst.Error:G3} points")
            : null;
    }

    /// <summary>By maturity; NaN for one without a value.</summary>
    private static double[] MeanSquares(YieldPanel residuals)
    {
        var (sums, counts) = (new double[residuals.Maturities.Length], new int[residuals.Maturities.Length]);
        foreach (var month in residuals.Period.Months())
        {
            var row = residuals.Row(month);
            for (var i = 0; i < row.Length; i++)
            {
                (sums[i], counts[i]) = double.IsNaN(row[i]) ? (sums[i], counts[i]) : (sums[i] + row[i] * row[i], counts[i] + 1);
            }
        }

        return [.. sums.Zip(counts, (sum, count) => sum / count)];
    }

    /// <summary>That of one month is from the short rate that the regressions took.</summary>
    private static YieldPanel Residuals(ModelSpec spec, YieldPanel yields, AcmEstimates estimates)
    {
        var rows = estimates.Pricing.Rows(yields.Maturities, LongestOf(spec, yields.Maturities));
        var values = yields.Values.ToArray();
        for (var t = 0; t < yields.Months; t++)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                ref var value = ref values[t * rows.Length + i];
                value = (yields.Maturities[i] == 1 ? estimates.ShortRates[t] : value) - Yield(rows[i], estimates.States[t]);
            }
        }

        return yields with { Values = values };
    }

    private static double Yield(double[]? row, double[]? state) =>
        row is null || state is null ? double.NaN : row[0] + Dense.Dot(row.AsSpan(1), state);

    /// <summary>The short rate's are in percent a year. The components have a variance of one.</summary>
    private static IEnumerable<(string Name, double Value)> Parameters(AcmPricing pricing, string[] states)
    {
        string[] terms = ["intercept", .. states.Select(state => $"on.{state}")];
        return
        [
            .. terms.Zip(pricing.ShortRate, (term, value) => ($"short_rate.{term}", AcmPricing.Percent * value)),
            .. states.SelectMany(_ => terms[1..], (state, term) => $"{state}.{term}").Zip(pricing.Transition.Values),
            .. SymmetricMatrix.Names(states).Zip(SymmetricMatrix.Pack(pricing.Covariance)),
            .. states.SelectMany(_ => terms, (state, term) => $"{state}.risk_price.{term}").Zip(pricing.RiskPrices.Values),
            ("return_error.variance", pricing.ReturnVariance),
        ];
    }
}
