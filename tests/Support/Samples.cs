using System.Globalization;
using Grid.Client.Comparison;
using Grid.Client.Studies;
using Grid.Numerics.Algebra;
using Grid.Numerics.Families;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;
using Grid.Numerics.Studies;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Tests.Support;

/// <summary>Made-up data and small studies.</summary>
internal static class Samples
{
    /// <summary>A few seconds of every kind of task.</summary>
    public const string SmallStudy = """
        benchmark = "DNS"
        horizons = [1, 6]
        first_origin = "1997-12"
        subsamples = ["1999-01:2000-12"]
        model = [
          { name = "DNS" },
          { name = "RW", curve = "none", dynamics = "random-walk" },
          { name = "FADNS", macro_factors = 1 },
          { name = "TVL", decay = "time-varying" },
        ]
        combination = [{ name = "MIX", members = ["DNS", "FADNS", "TVL"], weights = "inverse-rmspe", window = 12 }]
        yields = { simulate = true, to = "2001-12", maturities = [3, 12, 24, 60, 84, 120] }
        """;

    public static readonly double[] Maturities = [3, 6, 12, 24, 36, 60, 84, 120];

    public static SimulatedEconomy Economy { get; } = SimulatedEconomy.Draw(7);

    public static YieldPanel Yields(int months) =>
        Economy.Yields.Slice(new(Economy.Yields.First, Economy.Yields.First + (months - 1))).Keep(new(Maturities));

    /// <summary>A model as a study file would give it.</summary>
    public static ModelSpec Model(string keys) =>
        StudyReader
            .Read("test", "test.toml", null, $"model = [{{ name = \"M\"{(keys.Length > 0 ? ", " : "")}{keys} }}]")
            .Study.Models[0]
            .Spec;

    /// <summary>Every model and combination of the papers, on all maturities, and each named family at its defaults.</summary>
    public static Study Everything()
    {
        var studies = PublishedCell
            .Papers.Select(paper => StudyFile.Load(paper).Study.WithoutLookAhead())
            .Select((study, index) => (Study: study, Prefix: $"{index}/"))
            .ToArray();
        return new()
        {
            Models =
            [
                .. from entry in studies
                from model in entry.Study.Models
                select new NamedModel(entry.Prefix + model.Name, model.Spec with { Maturities = null, Window = model.Spec.Window / 2 }),
                new("anchored", Model("noise = 'common', anchor = true, bands = 'adaptive', floor = 0")),
                new("adaptive/macro", Model("family = 'adaptive', macro_factors = 2, bands = 'adaptive'")),
                .. from family in SpecReader.FamilyNames
                let spec = new ModelSpec { Family = family }
                where (spec.Conflict() ?? spec.Unsuited(Maturities)) is null
                select new NamedModel(family, spec),
            ],
            Combinations =
            [
                .. from entry in studies
                from spec in entry.Study.Combinations
                select spec with
                {
                    Name = entry.Prefix + spec.Name,
                    Members = Array.ConvertAll(spec.Members, member => entry.Prefix + member),
                    WarmUp = 0,
                },
            ],
            Macro = new() { ReplaceOutliers = true },
        };
    }

    /// <summary>Draws from a system with one regime or two, with no common shock.</summary>
    public static YieldPanel Simulate(StateSpaceSystem system, int months, Random random, IReadOnlyList<double[]>? regressors = null)
    {
        var states = system.Shape.States;
        Vector<double> Shock(ReadOnlySpan<double> covariance) =>
            new Gaussian(Vector<double>.Build.Dense(states), PlainFilter.Square(covariance, states)).Root()
            * Vector<double>.Build.Dense(states, _ => random.NextNormal());
        var (state, values, regime) = (
            Vector<double>.Build.Dense(system.InitialMean.ToArray()) + Shock(system.InitialCovariance),
            new List<double>(),
            0
        );
        for (var t = 0; t < months; t++)
        {
            values.AddRange(
                CurveMoments
                    .Curve(system, PlainFilter.Truncated(system.Shape, state))
                    .Select((yield, i) => yield + Math.Sqrt(system.MeasurementVariances[i]) * random.NextNormal())
            );
            regime = random.NextDouble() < system.Move(regime, regime) ? regime : 1 - regime;
            state =
                PlainFilter
                    .Predict(
                        system,
                        new(state, Matrix<double>.Build.Dense(states, states)),
                        [.. (regressors ?? []).Select(series => series[t])]
                    )
                    .Mean + Shock(system.StateCovariance);
            state += regime == 1 ? Vector<double>.Build.Dense(system.RegimeShift.ToArray()) : 0 * state;
        }

        return new(Month.Of(1900, 1), system.Shape.Maturities, values.ToArray());
    }

    /// <summary>Plausible parameters for any model, by name, with some replaced.</summary>
    public static double[] Parameters(StateSpaceModel model, params (string Name, double Value)[] chosen) =>
        [
            .. model.ParameterNames.Select(name =>
                chosen.Any(pair => pair.Name == name)
                    ? chosen.First(pair => pair.Name == name).Value
                    : name.Split('.') switch
                    {
                        ["decay"] or ["decay", "mean"] => 0.05,
                        ["decay2"] => 0.2,
                        ["decay", "variance"] => 2e-5,
                        ["decay", var regressor, ..] when regressor.StartsWith("macro", StringComparison.Ordinal) => 0.0005,
                        ["level", "mean"] => 6,
                        [_, "mean"] => -1,
                        [_, "intercept"] => 0.1,
                        [_, "persistence"] => 0.9,
                        [_, "variance"] => 0.2,
                        [_, "on", _] => 0.02,
                        [_, "covariance", _] => 0.04,
                        ["noise", ..] => 0.0025,
                        ["shock", "arch" or "garch"] => 0.4,
                        ["shock", ..] => 1 + name.Length % 3,
                        [_, "stay"] => 0.93,
                        [_, _, "gap"] => 15,
                        _ => 0.1,
                    }
            ),
        ];

    public static string Csv(YieldPanel yields, double scale = 1, Func<double, string>? label = null) =>
        string.Join(
            '\n',
            yields
                .Period.Months()
                .Select(month =>
                    string.Join(
                        ',',
                        [
                            month.ToString(),
                            .. yields
                                .Row(month)
                                .ToArray()
                                .Select(value =>
                                    double.IsNaN(value) ? "" : ((decimal)value * (decimal)scale).ToString(CultureInfo.InvariantCulture)
                                ),
                        ]
                    )
                )
                .Prepend(string.Join(',', ["date", .. yields.Maturities.Select(label ?? (maturity => $"{maturity}M"))]))
        ) + "\n";

    public static YieldPanel Map(this YieldPanel yields, Func<int, int, double, double> change) =>
        yields with
        {
            Values = SmallMatrix.Build(yields.Months, yields.Maturities.Length, (t, i) => change(t, i, yields[t, i])).Values,
        };
}
