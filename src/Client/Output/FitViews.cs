using Grid.Numerics.Estimation;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;

namespace Grid.Client.Output;

/// <summary>One in-sample fit.</summary>
internal sealed class FitViews(string model, Period window, ModelFit fit, InSampleFit details)
{
    /// <summary>Everything in one long table.</summary>
    public Listing Long(string note)
    {
        var rows = Summary().Select(entry => Row("summary", entry.Name, entry.Value))
            .Concat(details.Parameters.Select(parameter => Row("parameter", parameter.Name, parameter.Value, error: parameter.StandardError)))
            .Concat(details.Errors.SelectMany(Statistics, (errors, statistic) => Row("error", statistic.Name, statistic.Value, maturity: errors.Maturity)))
            .Concat(details.Paths.SelectMany(path => path.Filtered.Select((value, t) => Row("filtered", path.Name, value, month: window.From + t))))
            .Concat(details.Paths.SelectMany(path => path.Smoothed.Select((value, t) => Row("smoothed", path.Name, value, month: window.From + t))));
        return new(["model", "section", "name", "maturity", "month", "value", "standard_error", "note"], rows);

        object?[] Row(string section, string name, object? value, double? maturity = null, Month? month = null, double? error = null) =>
            [model, section, name, maturity, month, value, error, note];
    }

    /// <param name="everyMonth">False for the factors of each December and of the last month only.</param>
    public IEnumerable<Listing> Readable(bool everyMonth)
    {
        yield return new(["statistic", "value"], Summary().Select(entry => new[] { entry.Name, entry.Value }))
        {
            Title = $"{model}, fitted to {window.From} to {window.To}",
            Notes = fit.Reason is { } reason ? [$"The fit did not converge: {reason}."] : [],
        };
        yield return new(
            ["parameter", "estimate", "standard error", ""],
            details.Parameters.Select(parameter => new object?[] { parameter.Name, parameter.Value, parameter.StandardError, parameter.OnBound ? "on its bound" : "" }));
        yield return new(
            ["maturity", "count", .. Statistics(details.Errors[0]).Select(statistic => statistic.Name)],
            details.Errors.Select(errors => (object?[])[errors.Maturity, errors.Count, .. Statistics(errors).Select(statistic => new Rounded(statistic.Value, 3))]))
        { Title = "Filtered errors in percent: the yields less the curve at each month's filtered factors" };
        yield return new(
            ["month", .. details.Paths.Select(path => path.Name)],
            window.Months().Where(month => everyMonth || month.Number == 12 || month == window.To)
                .Select(month => (object?[])[month, .. details.Paths.Select(path => new Rounded(path.Filtered[month - window.From], 4))]))
        {
            Title = "Filtered factors",
            Notes = everyMonth ? [] : ["--paths shows every month, and --format csv adds the smoothed factors."],
            Splits = true,
        };
    }

    private static (string Name, double Value)[] Statistics(FilteredErrors errors) =>
        [("mean", errors.Mean), ("sd", errors.StandardDeviation), ("rmse", errors.RootMeanSquare), ("mae", errors.MeanAbsolute)];

    private IEnumerable<(string Name, object? Value)> Summary() =>
    [
        ("status", fit.Status.Name()), ("iterations", fit.Iterations), ("months", window.Length), ("parameters", details.Parameters.Length),
        ("log_likelihood", new Rounded(fit.LogLikelihood, 3)), ("aic", new Rounded(details.Aic, 3)), ("bic", new Rounded(details.Bic, 3)),
    ];
}
