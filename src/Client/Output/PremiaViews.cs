using Grid.Grains.Contracts;
using Grid.Numerics.Estimation;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>Yields as expected short rates and term premia.</summary>
/// <param name="premia">Of fits that have not failed.</param>
internal sealed class PremiaViews(RunDefinition definition, TermPremia[] premia)
{
    private readonly YieldPanel _yields = definition.Yields;

    /// <summary>One to ten years, in months.</summary>
    public static double[] Years => [.. Enumerable.Range(1, 10).Select(years => 12.0 * years)];

    public string Hindsight =>
        $"The history uses estimates from the whole sample, {_yields.First} to {_yields.Last}. "
        + "It is not what was known at the time, and it is revised as months are added.";

    /// <summary>A month or maturity for which a model has no curve has no row.</summary>
    public Listing Long() =>
        new(
            ["model", "date", "maturity", "yield", "fitted", "expected_rate", "term_premium", "shadow_rate"],
            from model in premia
            let parts = model.Parts!
            from t in Enumerable.Range(0, _yields.Months)
            from i in Enumerable.Range(0, parts.Fitted.Maturities.Length)
            where !double.IsNaN(parts.Fitted[t, i])
            select (object?[])[model.Model, _yields.First + t, parts.Fitted.Maturities[i], .. Split(parts, t, i), Shadow(parts, t)]
        )
        {
            Notes = [.. premia.SelectMany(NotesOf), .. CommonNotes()],
        };

    /// <summary>For each model, the premia of every December and then the last month in full.</summary>
    public IEnumerable<Listing> Readable()
    {
        foreach (var model in premia)
        {
            var (parts, last) = (model.Parts!, _yields.Months - 1);
            var columns = Enumerable.Range(0, parts.Fitted.Maturities.Length).Where(parts.Fitted.HasAny).ToArray();
            string[] shadow = parts.ShadowRate is null ? [] : ["shadow rate"];
            yield return new(
                ["month", .. columns.Select(i => Listing.Heading(parts.Fitted.Maturities[i])), .. shadow],
                from t in Enumerable.Range(0, _yields.Months)
                where t == last || (_yields.First + t).Number == 12
                let row = columns.Select(i => new Rounded(parts.TermPremium(t, i), 3)).Concat(shadow.Select(_ => Shadow(parts, t)))
                select (object?[])[_yields.First + t, .. row]
            )
            {
                Title = $"{model.Model}: term premia in percent",
                Splits = true,
            };

            string[] closing = model == premia[^1] ? [.. CommonNotes(), "--format csv gives every month."] : [];
            yield return new(
                ["maturity", "yield", "fitted", "expected rate", "term premium"],
                columns.Select(i => (object?[])[parts.Fitted.Maturities[i], .. Split(parts, last, i)])
            )
            {
                Title = $"{model.Model} in {_yields.Last}, in percent",
                Notes = [.. NotesOf(model), .. closing],
            };
        }
    }

    /// <summary>How the model's fit ended, and how it met the data.</summary>
    public static IEnumerable<string> NotesOf(TermPremia model)
    {
        var (fit, parts) = (model.Fit, model.Parts!);
        var sentences = new List<string>();
        if (!double.IsNaN(fit.LogLikelihood))
        {
            var ending = fit.Status == FitStatus.Converged ? "converged" : $"did not converge ({fit.Reason}), and stopped";
            sentences.Add($"The fit {ending} at a log likelihood of {new Rounded(fit.LogLikelihood, 3)}.");
        }

        sentences.AddRange(parts.Notes);
        var beyond = parts.Fitted.Maturities.Where((_, i) => !parts.Fitted.HasAny(i)).ToArray();
        if (beyond.Length > 0)
        {
            sentences.Add($"It prices no bond of {Listing.Display(beyond[0])} months or more.");
        }

        return sentences.Count == 0 ? [] : [$"{model.Model}: {string.Join(' ', sentences)}"];
    }

    private static Rounded Shadow(YieldDecomposition parts, int row) => new(parts.ShadowRate?[row] ?? double.NaN, 3);

    private IEnumerable<string> CommonNotes() => new Caveats(definition).Sentences(premia.Select(model => model.Model)).Prepend(Hindsight);

    private IEnumerable<Rounded> Split(YieldDecomposition parts, int row, int column)
    {
        var quoted = Array.IndexOf(_yields.Maturities, parts.Fitted.Maturities[column]);
        double[] values =
        [
            quoted < 0 ? double.NaN : _yields[row, quoted],
            parts.Fitted[row, column],
            parts.ExpectedRate[row, column],
            parts.TermPremium(row, column),
        ];
        return values.Select(value => new Rounded(value, 3));
    }
}
