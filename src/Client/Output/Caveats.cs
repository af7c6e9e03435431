using Grid.Grains.Contracts;

namespace Grid.Client.Output;

/// <summary>What every output must say about simulated data and look-ahead.</summary>
internal sealed class Caveats(RunDefinition definition)
{
    public const string Simulated = "simulated data";

    private readonly Dictionary<string, string> _byModel = [];

    /// <summary>For the <c>note</c> column of a long table, where it survives redirection and filtering.</summary>
    public string Of(string model)
    {
        if (!_byModel.TryGetValue(model, out var note))
        {
            note = Join(definition.Simulated, definition.Study.LookAheadOf(model));
            _byModel[model] = note = definition.Study.IsUnchecked(model) ? $"{note}; look-ahead not checked".TrimStart(';', ' ') : note;
        }

        return note;
    }

    public static string Join(bool simulated, IEnumerable<string> lookAhead) =>
        string.Join("; ", lookAhead.Select(option => $"look-ahead: {option}").Prepend(simulated ? Simulated : null).OfType<string>());

    /// <summary>As sentences, for the models that an output shows.</summary>
    public IEnumerable<string> Sentences(IEnumerable<string>? models = null)
    {
        if (definition.Simulated)
        {
            yield return "The data are simulated: these results say nothing about any real market.";
        }

        if ((models ?? definition.Study.Names()).Distinct().Where(definition.Study.IsUnchecked).ToArray() is [_, ..] supplied)
        {
            yield return $"Forecasts from a file enter {string.Join(", ", supplied)}, so their look-ahead cannot be checked.";
        }

        foreach (
            var option in (models ?? definition.Study.Names())
                .Distinct()
                .SelectMany(definition.Study.LookAheadOf, (model, option) => (model, option))
                .GroupBy(pair => pair.option)
        )
        {
            var names = option.Select(pair => pair.model).ToArray();
            var touched = names.Length <= 8 ? string.Join(", ", names) : $"{string.Join(", ", names[..6])} and {names.Length - 6} more";
            yield return $"Look-ahead ({option.Key}) touches {touched}. --no-look-ahead turns it off.";
        }
    }
}
