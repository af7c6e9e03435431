using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Forecasts;
using Grid.Grains.Contracts;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Studies;

/// <summary>Joins the models that name a file with its forecasts, and holds those against the yields.</summary>
internal static class SuppliedModels
{
    /// <summary>Forecasts this many times larger or smaller than the yields are in other units.</summary>
    private const double OtherUnits = 20;

    /// <summary>A function has no forecasts until <see cref="FunctionModels"/> knows the origins.</summary>
    public static RunDefinition Attach(RunDefinition definition, StudyFile study, StudyRequest request, Action<Note> note)
    {
        foreach (var model in definition.Study.Models.Where(model => model.Spec.File is not null))
        {
            var file = request.IsFunction(model) ? null : InputFile.SentOrRead(request.Tables, model.Spec.File!, study.Folder ?? "");
            definition = file is null
                ? With(definition, model, new("", [], []))
                : Attach(definition, model, file, request.ForecastOptions(study), note);
        }

        return definition;
    }

    public static RunDefinition Attach(RunDefinition definition, NamedModel model, InputFile file, ReadOptions options, Action<Note> note)
    {
        var notes = new List<string>();
        var forecasts = OnMaturitiesOf(definition.Yields, ForecastFile.Read(file, options, notes));
        notes.AddRange(Check(file.Name, forecasts, definition.Yields));
        notes.ForEach(text => note(UsualGuesses.Classed(text)));
        return With(definition, model, forecasts) with { Sources = [.. definition.Sources, new(Path.GetFileName(file.Name), file.Sha256)] };
    }

    /// <summary>Refuses a file that gives a run nothing to score, and says where one gives it little.</summary>
    public static void CheckCover(RunDefinition definition, Action<Note> note)
    {
        var (study, actual) = (definition.Study, definition.Actual());

        // Where the origin has no quote, not even "no change" has a forecast.
        bool IsQuoted(Month origin, double maturity) =>
            Array.IndexOf(actual.Maturities, maturity) is >= 0 and var column && !double.IsNaN(actual.At(origin, column));
        foreach (var (name, spec) in study.Models.Where(model => model.Spec.Supplied is not null))
        {
            var wanted = study
                .Horizons.SelectMany(horizon => study.Origins(actual.Period, horizon).Months())
                .Sum(origin => actual.Maturities.Count(maturity => IsQuoted(origin, maturity)));
            var found = spec.Supplied!.Curves.Where(curve =>
                    study.Horizons.Contains(curve.Horizon) && study.Origins(actual.Period, curve.Horizon).Contains(curve.Origin)
                )
                .Sum(curve => curve.Rows.Count(row => IsQuoted(curve.Origin, row[0])));
            if (found == 0)
            {
                throw new RefusedException(
                    $"{spec.File}: none of its forecasts can be scored. The study has origins from {study.FirstOrigin}, "
                        + $"targets up to {actual.Last} and the horizons {string.Join(", ", study.Horizons)}."
                );
            }

            if (found < wanted)
            {
                note(
                    $"{spec.File}: it has {found:N0} of the study's {wanted:N0} forecasts. {name} is scored on those, "
                        + "and so is any combination of it."
                );
            }
        }
    }

    private static RunDefinition With(RunDefinition definition, NamedModel model, SuppliedForecasts forecasts)
    {
        var supplied = model with { Spec = model.Spec with { Supplied = forecasts } };
        var models = Array.ConvertAll(definition.Study.Models, other => other.Name == model.Name ? supplied : other);
        return definition with { Study = definition.Study with { Models = models } };
    }

    /// <summary>A maturity such as a week is written with more or fewer decimals.</summary>
    private static SuppliedForecasts OnMaturitiesOf(YieldPanel yields, SuppliedForecasts forecasts)
    {
        double[] Matched(double[] row) =>
            [yields.Maturities.FirstOrDefault(known => Math.Abs(known - row[0]) < 0.005, row[0]), .. row[1..]];
        return forecasts with
        {
            Curves = Array.ConvertAll(forecasts.Curves, curve => curve with { Rows = Array.ConvertAll(curve.Rows, Matched) }),
        };
    }

    private static IEnumerable<string> Check(string file, SuppliedForecasts forecasts, YieldPanel yields)
    {
        var given = forecasts.Curves.SelectMany(curve => curve.Rows).Select(row => row[0]).Distinct().Order().ToArray();
        var unknown = given.Except(yields.Maturities).ToArray();
        var inYears = unknown.Length > 0 && given.All(maturity => yields.Maturities.Contains(12 * maturity));
        if (inYears || unknown.Length == given.Length)
        {
            throw new RefusedException(
                $"{file}: its maturities ({Some(given)}) {(inYears ? "look like years" : "are none of the yields'")}. "
                    + $"Write them in months: {Some(yields.Maturities)}."
            );
        }

        var pairs = (
            from curve in forecasts.Curves
            from row in curve.Rows
            let column = Array.IndexOf(yields.Maturities, row[0])
            where column >= 0 && !double.IsNaN(yields.At(curve.Origin, column))
            select (Forecast: Math.Abs(row[1]), Today: Math.Abs(yields.At(curve.Origin, column)))
        ).ToArray();
        var (forecast, today) = (pairs.Select(pair => pair.Forecast).Median(), pairs.Select(pair => pair.Today).Median());
        if (forecast > OtherUnits * Math.Max(today, 0.25) || today > Math.Max(OtherUnits * forecast, 0.1))
        {
            throw new RefusedException(
                $"{file}: its forecasts are typically {forecast:G3} where the yields are {today:G3}. Write them as levels in percent, "
                    + "not as decimals, basis points or changes."
            );
        }

        return unknown.Length == 0 ? [] : [$"{file}: the yields lack the maturities {Some(unknown)}, so those forecasts are not scored"];
    }

    private static string Some(double[] maturities) => string.Join(", ", maturities.Take(8)) + (maturities.Length > 8 ? ", …" : "");
}
