using Grid.Grains.Contracts;

namespace Grid.Client.Output;

/// <summary>What every output must say about simulated data, monthly averages and look-ahead.</summary>
internal sealed class Caveats(RunDefinition definition)
{
    public const string Simulated = "simulated data";

    public const string FairBenchmark = "the best forecast of an averaged random walk";

    public const string OnAverages =
        "The yields are monthly averages, not those of a day. Their changes are partly foreseeable even if the market's are not: "
        + "with no skill at all, a forecast gains about 3% on the last average one month ahead.";

    private readonly Dictionary<string, string> _byModel = [];

    /// <summary>For an output that is of no model in particular.</summary>
    public string OfAll =>
        Join(definition.Simulated, definition.HoldsAverages(), definition.Study.Names().SelectMany(definition.Study.LookAheadOf));

    /// <summary>The date of the sample's last quotes, or their month where no day stands behind them.</summary>
    public static string LastQuote(RunDefinition definition) =>
        definition.Dates().HasDays() ? Words.Date(definition.Dates().Dates[^1]) : $"{definition.Yields.Last}";

    /// <summary>For the <c>note</c> column of a long table, where it survives redirection and filtering.</summary>
    public string Of(string model)
    {
        if (!_byModel.TryGetValue(model, out var note))
        {
            note = Join(definition.Simulated, definition.HoldsAverages(), definition.Study.LookAheadOf(model));
            _byModel[model] = note = definition.Study.IsUnchecked(model) ? $"{note}; look-ahead not checked".TrimStart(';', ' ') : note;
        }

        return note;
    }

    public static string Join(bool simulated, bool averages, IEnumerable<string> lookAhead)
    {
        string?[] ofData = [simulated ? Simulated : null, averages ? "monthly averages" : null];
        return string.Join("; ", ofData.OfType<string>().Concat(lookAhead.Distinct().Select(option => $"look-ahead: {option}")));
    }

    /// <summary>As sentences, for the models that an output shows.</summary>
    public IEnumerable<Note> Sentences(IEnumerable<string>? models = null)
    {
        if (definition.Simulated)
        {
            yield return "The data are simulated: these results say nothing about any real market.";
        }

        if (definition.HoldsAverages())
        {
            yield return OnAverages;
        }

        if ((models ?? definition.Study.Names()).Distinct().Where(definition.Study.IsUnchecked).ToArray() is [_, ..] supplied)
        {
            yield return Note.Routine(
                $"Forecasts made elsewhere enter {string.Join(", ", supplied)}, so their look-ahead cannot be checked."
                    + (definition.Calendar?.Day is { } day ? $" They count as made on day {day} of their origin's month." : "")
            );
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
