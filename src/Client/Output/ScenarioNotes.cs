using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>What is said of curves on an assumed path, and of no other forecast.</summary>
internal static class ScenarioNotes
{
    public static string Meaning(Outlook outlook)
    {
        var calendar = outlook.Definition.Dates();
        var next = calendar.Target(outlook.Origin, 1);
        var day = calendar.Day ?? (QuoteCalendar.IsNearEnd(next) ? null : next.Day);
        var (study, names) = (outlook.Definition.Study, outlook.Forecasts.Select(forecast => forecast.Name).ToArray());
        var own = names.Intersect(study.Models.Where(model => Scenario.Accepts(model.Spec)).Select(model => model.Name)).ToArray();
        var joint = $"{Words.Some(names.Except(own), 4)} moves each yield as it has lately moved with the assumed ones";
        var method =
            own.Length == names.Length ? "the bands are the model's own normal ones"
            : own.Length == 0 ? joint
            : $"{joint}. The bands of {Words.Some(own, 4)} are a state-space model's own normal ones";
        return (day is null ? "" : $"Each assumed month stands for its day {day}, as the latest quotes do. ")
            + $"The path is taken as news, not as a policy that causes it, and {method}. "
            + "The baseline is the forecast without the path.";
    }

    public static string WhyNone(ScenarioOutcome outcome) =>
        $"{outcome.Model} gives no scenario: "
        + (outcome.Unreached is { } far ? $"it has no {Words.Tenor(far)} yield, which the path assumes." : $"{outcome.Warnings[0]}.");

    /// <summary>It holds for every yield of the scenario. Null if there is none.</summary>
    public static Caution? Warning(ScenarioOutcome outcome)
    {
        string[] distant = outcome.IsImplausible ? ["it gives so distant a path a probability below 0.1%"] : [];
        var remedy = outcome.IsImplausible ? "Check that the path is in percent and starts from today's curve." : null;
        return outcome.Warnings.Concat(distant).ToArray() is [_, ..] found ? new($"{string.Join("; ", found)}.", remedy) : null;
    }
}
