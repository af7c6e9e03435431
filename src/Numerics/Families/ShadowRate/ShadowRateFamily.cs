using Grid.Numerics.Algebra;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using static System.FormattableString;

namespace Grid.Numerics.Families.ShadowRate;

/// <summary>The shadow-rate model of Wu and Xia (2016), by maximum likelihood on one-month forward rates.</summary>
internal sealed class ShadowRateFamily : ModelFamily, IPricesRisk
{
    private const int FewestForwards = ShadowCurve.States + 1;
    private const int MostForwards = 24;
    private const string BoundName = "bound";

    private static readonly double[] UsualForwards = [3, 6, 12, 24, 60, 84, 120];

    private static readonly Setting<double?> LowerBound = OwnSetting.Number("lower_bound", least: -10, most: 10, ofOwnData: true);
    private static readonly Setting<Month?> EstimateUntil = OwnSetting.Month("estimate_until", ofOwnData: true);
    private static readonly Setting<MaturityList?> Forwards = OwnSetting.Maturities("forwards");

    public override string Name => "shadow-rate";

    public override IReadOnlyList<Setting> Settings => [LowerBound, EstimateUntil, Forwards, ModelSettings.Anchor];

    public override bool HasLikelihood => true;

    public override double Cost(ModelSpec spec) => 4;

    public override string FilterName(ModelSpec spec) => "extended";

    public override string? Conflict(ModelSpec spec)
    {
        if (EstimateUntil.Of(spec) is not null && spec.Window is not null)
        {
            return "estimate_until holds the estimates of one sample, so its window cannot roll";
        }

        var forwards = Forwards.Of(spec)?.Months ?? UsualForwards;
        return forwards.Length is < FewestForwards or > MostForwards || !forwards.All(ahead => ahead >= 1 && double.IsInteger(ahead))
            ? $"forwards needs {FewestForwards} to {MostForwards} whole numbers of months, from 1 up"
            : null;
    }

    public override string? Unsuited(ModelSpec spec, double[] fitted)
    {
        if (TooFew(FewestForwards, fitted) is { } few)
        {
            return few;
        }

        var forwards = Forwards.Of(spec)?.Months ?? UsualForwards[..FewestForwards];
        return forwards[^1] > fitted[^1]
            ? Invariant($"it needs the forward rate {forwards[^1]} months ahead, and the longest maturity is {fitted[^1]}")
            : null;
    }

    public override async Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler)
    {
        var data = new Data(problem.Spec, problem.Window.Yields);
        var onSample = problem with { Window = new(data.Sample, []) };
        var (fit, _) = await new LikelihoodSearch(onSample, data.Model, new ShadowStarts(data.Sample, data.Unit), scheduler).FitAsync();
        if (fit.Status == FitStatus.Failed)
        {
            return fit;
        }

        var system = data.Model.SystemAt(fit.Parameters);
        var toLastMonth = new FilterPass(system, new(data.Rates, []));
        await data.Model.ChannelOn(scheduler).RunAsync(toLastMonth);
        var last = toLastMonth.Last!.Regimes[0];
        if (!last.Mean.Concat(last.Covariance).All(double.IsFinite))
        {
            return ModelFit.Failure("the filter breaks down in the months after its estimation ends");
        }

        return fit with
        {
            Outlooks = [FactorOutlook.Of(system.Dynamics(), last.Mean, last.Covariance)],
            NoiseVariances = [.. problem.Window.Yields.Maturities.Select(_ => system.MeasurementVariances[0])],
            Own = new() { [BoundName] = [data.Bound] },
        };
    }

    public override CurveForecast Forecast(ModelFit fit, ForecastRequest request)
    {
        var state = fit.Outlooks[0]!.After(request.Steps);
        var yields = YieldsOf(request.Spec, request.Fitted, fit, request.Maturities);
        var (means, variances) = yields.Over(state.Mean, SmallMatrix.Square(state.Covariance), request.WithDeviations);
        return new(
            means,
            request.WithDeviations ? Array.ConvertAll(variances, variance => Math.Sqrt(variance + fit.NoiseVariances[0])) : null
        );
    }

    public override async Task<InSampleFit> DescribeAsync(FitProblem problem, ModelFit fit, LaneScheduler scheduler)
    {
        var yields = problem.Window.Yields;
        var data = new Data(problem.Spec, problem.Window.Yields);
        var system = data.Model.SystemAt(fit.Parameters);
        var curve = CurveOf(fit);
        var path = PlainShadowFilter.Run(system, data.Rates);
        var states = StatePaths.Of(ShadowSystem.StateNames, system, path);
        double[] Shadow(Func<StatePath, double[]> of) => [.. of(states[0]).Zip(of(states[1]), (x1, x2) => curve.ShadowRate([x1, x2]))];
        var model = YieldsOf(problem.Spec, yields.Maturities, fit, yields.Maturities);
        var fitted = path.Filtered.Select(law => model.At(law.Mean.ToArray())).ToArray();
        var described = await new Likelihood(data.Model, new(data.Sample, []), scheduler).DescribeAsync(fit);
        return described with
        {
            Window = yields.Period,
            Paths = [.. states, new("shadow_rate", Shadow(state => state.Filtered), Shadow(state => state.Smoothed))],
            Residuals = InSampleFit.PanelLike(yields, (t, i) => yields[t, i] - fitted[t][i]),
        };
    }

    public YieldDecomposition Decompose(ModelSpec spec, Observations window, ModelFit fit, double[] maturities, DailyYields? days = null)
    {
        var data = new Data(spec, window.Yields);
        var first = window.Yields.First;
        var system = data.Model.SystemAt(fit.Parameters);
        var path = PlainShadowFilter.Run(system, data.Rates);
        var update = PlainShadowFilter.UpdateOf(system, data.Rates.Maturities);
        var forwards = days is null ? null : days with { Curves = data.ForwardsOf(days.Curves) };
        var states = forwards is null
            ? path.FilteredMeans()
            : DailyStates.Of(system, path, first, forwards, (predicted, rates) => update(predicted, rates).State);
        var curve = CurveOf(fit);
        var yields = YieldsOf(spec, window.Yields.Maturities, fit, maturities);
        var certain = fit.Outlooks[0]! with { Covariance = new double[ShadowCurve.States * ShadowCurve.States] };
        return new(
            YieldDecomposition.Tabulate(first, maturities, states, yields.At),
            YieldDecomposition.Tabulate(first, maturities, states, state => yields.ExpectedRates(certain with { Mean = state }))
        )
        {
            ShadowRate = Array.ConvertAll(states, state => curve.ShadowRate(state)),
            Notes = [.. data.Notes(Math.Sqrt(fit.NoiseVariances[0])), .. PricingRoots.Notes(curve).Select(note => new FitNote(note))],
        };
    }

    private static ShadowCurve CurveOf(ModelFit fit) => ShadowSystem.CurveAt(fit.Parameters, fit.Own![BoundName][0]);

    private static ShadowYields YieldsOf(ModelSpec spec, double[] fitted, ModelFit fit, double[] maturities) =>
        new(CurveOf(fit), maturities, reach: AheadsOf(spec, fitted)[^1] + 1);

    private static int[] AheadsOf(ModelSpec spec, double[] fitted) =>
        [.. (Forwards.Of(spec)?.Months ?? UsualForwards).Where(ahead => ahead <= fitted[^1]).Select(ahead => (int)ahead)];

    /// <summary>A window as the model sees it.</summary>
    private sealed class Data
    {
        private readonly ModelSpec _spec;
        private readonly int[] _aheads;
        private readonly double[] _needed;
        private readonly string? _interpolation;

        public Data(ModelSpec spec, YieldPanel yields)
        {
            _spec = spec;
            _aheads = AheadsOf(spec, yields.Maturities);
            _needed = [.. _aheads.SelectMany(ahead => new double[] { ahead, ahead + 1 }).Distinct()];
            _interpolation = NeededYields.Note(yields, _needed);
            Rates = ForwardsOf(yields);
            var months = Math.Clamp((EstimateUntil.Of(spec) ?? yields.Last) - yields.First + 1, 0, yields.Months);
            Sample = Rates.Slice(new(yields.First, yields.First + (months - 1)));
            var sampleYields = yields.Slice(Sample.Period);
            Bound = LowerBound.Of(spec) ?? Lowest(sampleYields);
            Unit = YieldScale.UnitOf(sampleYields);
            Model = new(_aheads, Bound, Unit);
        }

        /// <summary>The window's forward rates.</summary>
        public YieldPanel Rates { get; }

        /// <summary>Those behind the estimates.</summary>
        public YieldPanel Sample { get; }

        public double Bound { get; }

        /// <inheritdoc cref="YieldScale"/>
        public double Unit { get; }

        public ShadowSystem Model { get; }

        /// <summary>f(n) = (n + 1)·y(n + 1) − n·y(n).</summary>
        public YieldPanel ForwardsOf(YieldPanel yields)
        {
            var grid = NeededYields.Of(yields, _needed);
            var columns = Array.ConvertAll(_aheads, ahead => Array.IndexOf(_needed, ahead));
            var rates = SmallMatrix.Build(
                yields.Months,
                _aheads.Length,
                (t, i) => (_aheads[i] + 1) * grid[t, columns[i] + 1] - _aheads[i] * grid[t, columns[i]]
            );
            return new(yields.First, Array.ConvertAll(_aheads, ahead => (double)ahead), rates.Values);
        }

        /// <param name="noise">The standard deviation of a forward rate's error.</param>
        public IEnumerable<FitNote> Notes(double noise)
        {
            if (Sample.Months < Rates.Months)
            {
                yield return new($"Its parameters are estimated on {Sample.First} to {Sample.Last}, and then held.");
            }

            var isChosen = LowerBound.Of(_spec) is not null;
            var source = isChosen ? "" : ", the lesser of zero and the lowest yield";
            yield return new(
                Invariant($"Its lower bound is {Bound:0.###} percent{source}. A shadow rate depends much on that bound."),
                isChosen ? null : "lower_bound sets another."
            );

            var below = Rates.Period.Months().Count(month => Rates.Row(month).ToArray().Any(rate => rate < Bound - 3 * noise));
            if (below > 0)
            {
                yield return new(
                    $"In {below} of {Rates.Months} months a forward rate lies well below the bound, which the model cannot fit. "
                        + "Its shadow rate is too low in those months.",
                    "Try a lower lower_bound."
                );
            }

            if (_interpolation is not null)
            {
                yield return new(_interpolation);
            }
        }

        private static double Lowest(YieldPanel yields)
        {
            var lowest = 0.0;
            foreach (var yield in yields.Values.Span)
            {
                lowest = yield < lowest ? yield : lowest;
            }

            return lowest;
        }
    }
}
