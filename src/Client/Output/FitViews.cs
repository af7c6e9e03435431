using Grid.Numerics.Description;
using Grid.Numerics.Estimation;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;

namespace Grid.Client.Output;

/// <summary>One in-sample fit.</summary>
/// <param name="nameOf">Names a nested model.</param>
internal sealed class FitViews(string model, InSampleFit details, YieldPanel yields, Func<ModelSpec, string> nameOf)
{
    private readonly ModelFit _fit = details.Fit;
    private readonly Period _window = details.Window;

    private IEnumerable<(object Name, double[] Values)> Errors => details.Residuals is { } residuals ? SummaryViews.Columns(residuals) : [];

    private IEnumerable<(object Name, double[] Values)> Factors => details.Paths.Select(path => ((object)path.Name, path.Filtered));

    /// <summary>Everything in one long table.</summary>
    /// <param name="withWordsApart">Whether the values that are words get a column of their own, which leaves the rest numbers.</param>
    public Listing Long(string note, bool withWordsApart)
    {
        var rows = Summary()
            .Select(entry => Row("summary", entry.Name, entry.Value))
            .Concat(
                details.Ratios.SelectMany(ratio =>
                    new[]
                    {
                        Row("likelihood_ratio", nameOf(ratio.Nested), ratio.Statistic),
                        Row("likelihood_ratio_p", nameOf(ratio.Nested), ratio.PValue),
                    }
                )
            )
            .Concat(
                details.Parameters.Select(parameter => Row("parameter", parameter.Name, parameter.Value, error: parameter.StandardError))
            )
            .Concat(
                Errors.SelectMany(Statistics, (errors, statistic) => Row("error", statistic.Name, statistic.Value, maturity: errors.Name))
            )
            .Concat(
                Factors.SelectMany(Statistics, (factor, statistic) => Row("factor", $"{factor.Name}.{statistic.Name}", statistic.Value))
            )
            .Concat(
                details.Paths.SelectMany(path =>
                    path.Filtered.Select((value, t) => Row("filtered", path.Name, value, month: _window.From + t))
                )
            )
            .Concat(
                details.Paths.SelectMany(path =>
                    path.Smoothed.Select((value, t) => Row("smoothed", path.Name, value, month: _window.From + t))
                )
            )
            .Concat(Correlations().Select(pair => Row("correlation", pair.Name, pair.Value)));
        string[] columns = ["model", "section", "name", "maturity", "month", "value", "standard_error", "note"];
        return new(withWordsApart ? [.. columns, "word"] : columns, rows) { Notes = [.. Remarks()] };

        static IEnumerable<(string Name, double Value)> Statistics((object Name, double[] Values) series) =>
            SummaryViews.Statistics(SeriesSummary.Of(series.Values));

        object?[] Row(string section, string name, object? value, object? maturity = null, Month? month = null, double? error = null) =>
            withWordsApart
                ? [model, section, name, maturity, month, value is string ? null : value, error, note, value as string]
                : [model, section, name, maturity, month, value, error, note];
    }

    /// <param name="everyMonth">False for the factors of each December and of the last month only.</param>
    public IEnumerable<Listing> Readable(bool everyMonth) =>
        new Listing[]
        {
            new(["statistic", "value"], Summary().Select(entry => new[] { entry.Name, entry.Value }))
            {
                Title = $"{model}, fitted to {_window.From} to {_window.To}",
                Notes = [.. Remarks()],
            },
            new(
                ["against", "likelihood ratio", "restrictions", "p-value"],
                details.Ratios.Select(ratio =>
                    new object?[]
                    {
                        nameOf(ratio.Nested),
                        new Rounded(ratio.Statistic, 2),
                        ratio.Restrictions,
                        new Rounded(ratio.PValue, 4),
                    }
                )
            )
            {
                Notes =
                [
                    "Chi-squared p-values. They are only a guide for GARCH, a moving decay or regimes, "
                        + "whose parameters the smaller model does not identify.",
                ],
            },
            new(
                ["parameter", "estimate", "standard error", ""],
                details.Parameters.Select(parameter =>
                    new object?[] { parameter.Name, parameter.Value, parameter.StandardError, parameter.OnBound ? "on its bound" : "" }
                )
            ),
            SummaryViews.Table("maturity", Errors, ["mean", "sd", "rmse", "mae", "min", "max", "acf_1", "acf_12", "acf_30"]) with
            {
                Title = "Filtered errors in percent: the yields less the curve at each month's filtered factors",
            },
            SummaryViews.Table("factor", Factors, ["mean", "sd", "min", "max", "acf_1", "acf_12", "acf_30", "adf_p"]),
            CorrelationViews.OfFactors(details, yields),
            new(
                ["month", .. details.Paths.Select(path => path.Name)],
                _window
                    .Months()
                    .Where(month => details.Paths.Length > 0 && (everyMonth || month.Number == 12 || month == _window.To))
                    .Select(month =>
                        (object?[])[month, .. details.Paths.Select(path => new Rounded(path.Filtered[month - _window.From], 4))]
                    )
            )
            {
                Title = "Filtered factors",
                Notes = everyMonth ? [] : ["--paths shows every month, and --format csv adds the smoothed factors."],
                Splits = true,
            },
        }.Where(listing => listing.Rows.Any());

    private IEnumerable<(string Name, object? Value)> Correlations()
    {
        var table = CorrelationViews.OfFactors(details, yields);
        return table.Rows.SelectMany(row => table.Columns.Zip(row, (column, value) => ($"{row[0]}.with.{column}", value)).Skip(1));
    }

    private IEnumerable<Note> Remarks()
    {
        if (_fit.Reason is { } reason)
        {
            yield return $"The fit did not converge: {reason}.";
        }

        if (!double.IsNaN(details.RegressionLogLikelihood))
        {
            yield return Note.Routine(
                "The likelihood is that of the regressions, with the factors as data. "
                    + "Compare it, AIC and BIC only between models with the same factors."
            );
        }
    }

    private IEnumerable<(string Name, object? Value)> Summary()
    {
        yield return ("status", _fit.Status.Name());
        yield return ("iterations", _fit.Iterations);
        yield return ("months", _window.Length);
        yield return ("parameters", details.Parameters.Length);
        var ofRegressions = !double.IsNaN(details.RegressionLogLikelihood);
        if (ofRegressions)
        {
            yield return ("likelihood_of", "regressions");
        }

        if (ofRegressions || !double.IsNaN(_fit.LogLikelihood))
        {
            yield return ("log_likelihood", new Rounded(ofRegressions ? details.RegressionLogLikelihood : _fit.LogLikelihood, 3));
            yield return ("aic", new Rounded(details.Aic, 3));
            yield return ("bic", new Rounded(details.Bic, 3));
        }
    }
}
