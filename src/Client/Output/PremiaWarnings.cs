using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>The words for why a model's premia should not be believed, and what to do about it.</summary>
internal sealed class PremiaWarnings
{
    private readonly PremiaHistory _history;
    private readonly Dictionary<string, (AbsurdPremia Found, string Cause, string Remedy)> _byModel = [];

    public PremiaWarnings(PremiaHistory history)
    {
        _history = history;
        var diagnosis = new PremiaDiagnosis(history.Yields);
        foreach (var model in history.Models)
        {
            if (diagnosis.Of(history.Definition.Study.Models.First(named => named.Name == model.Model).Spec, model) is { } found)
            {
                var (cause, remedy) = Explain(found.Cause);
                _byModel[model.Model] = (found, cause, remedy);
            }
        }
    }

    /// <summary>Null unless the models' headline premia lie far apart today.</summary>
    public string? Disagreement
    {
        get
        {
            var models = _history.Current.OrderBy(model => _history.Premium(model, _history.Today)).ToArray();
            var premia = Array.ConvertAll(models, model => _history.Premium(model, _history.Today));
            return PremiaDiagnosis.DisagreeWidely(premia)
                ? $"The models disagree widely: the {_history.HeadlineTenor} premium is {premia[0]:F2} by {models[0].Model} "
                    + $"and {premia[^1]:F2} by {models[^1].Model}, so its level is uncertain."
                : null;
        }
    }

    /// <summary>Whether a warning casts doubt on the model's figures of today.</summary>
    public bool Doubts(TermPremia model) =>
        _byModel.TryGetValue(model.Model, out var warning)
        && (warning.Found.TaintsFit || warning.Found.Cells.Any(cell => cell.Row == _history.Today));

    /// <summary>The model's name for a figure or table, which may be shown without the warnings.</summary>
    public string Label(TermPremia model) => Doubts(model) ? $"{model.Model} (unreliable)" : model.Model;

    /// <summary>For the <c>note</c> column; null for a sound figure of a sound fit.</summary>
    public string? Of(TermPremia model, int row, int column) =>
        !_byModel.TryGetValue(model.Model, out var warning) ? null
        : warning.Found.Cells.Contains((row, column)) ? $"warning: this premium is implausible. {warning.Cause} {warning.Remedy}"
        : warning.Found.TaintsFit ? "other premia of this fit are implausible"
        : null;

    /// <summary>One for each model that has a warning.</summary>
    public IEnumerable<string> Sentences(bool withRemedies)
    {
        foreach (var model in _history.Models.Where(model => _byModel.ContainsKey(model.Model)))
        {
            var (found, cause, remedy) = _byModel[model.Model];
            var (row, column) = found.Worst;
            var dates = found.Cells.DistinctBy(cell => cell.Row).Count();
            yield return $"Warning for {model.Model}: its premia are implausible {(_history.IsDaily ? "on" : "in")} {dates:N0} of "
                + $"{Words.Count(_history.Dates.Length, _history.IsDaily ? "day" : "month")}. "
                + $"At {Words.Tenor(_history.Maturities[column])} {_history.When(row)} the premium is "
                + $"{new Rounded(model.Parts!.TermPremium(row, column), 2)} points, with an expected rate of "
                + $"{new Rounded(model.Parts.ExpectedRate[row, column], 2)}%. {cause}{(withRemedies ? $" {remedy}" : "")}";
        }
    }

    private (string Cause, string Remedy) Explain(PremiaCause cause) =>
        cause switch
        {
            PremiaCause.LongBonds => (
                "Its curve is bent to fit the bonds beyond 10Y, which distorts the short rates that it expects.",
                $"--maturities {UpToTenYears()} leaves those bonds out."
            ),
            PremiaCause.ExplosiveDynamics => (
                "Its estimated dynamics are explosive, and carry the sample's trend on for ever.",
                "Use a longer sample, in which rates both rise and fall."
            ),
            PremiaCause.OddCurves => (
                "The curves of those dates are unlike the rest of the sample.",
                "Check their quotes; --suspect-quotes missing leaves out wild ones."
            ),
            _ => ("The sample does not pin down where it expects rates to go.", "Use a longer sample, or another model."),
        };

    /// <summary>The data's maturities, as the option takes them.</summary>
    private string UpToTenYears()
    {
        var kept = Array.FindAll(_history.Yields.Maturities, maturity => maturity <= PremiaDiagnosis.TenYears);
        var steps = kept.Zip(kept.Skip(1), (shorter, longer) => longer - shorter).Distinct().ToArray();
        return steps is [var step] && kept.All(double.IsInteger) ? $"{kept[0]}..{kept[^1]}/{step}" : string.Join(',', kept);
    }
}
