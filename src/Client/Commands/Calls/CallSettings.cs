using System.Text.Json;
using System.Text.Json.Nodes;
using Grid.Client.Studies;
using Grid.Grains.Contracts;

namespace Grid.Client.Commands.Calls;

/// <summary>A request's changes to a study, nested as the study's tables are, as those of <c>--set</c>.</summary>
internal static class CallSettings
{
    /// <param name="value">Null takes the key out.</param>
    public static IEnumerable<KeySetting> Of(string key, JsonNode? value)
    {
        if (KeySetting.NamedTables.Contains(key))
        {
            return
                from table in value as JsonObject ?? throw new RefusedException(Form(key))
                let keys = table.Value as JsonObject ?? throw new RefusedException(Form(key))
                from own in keys.OrderByDescending(own => KeySetting.Defines(own.Key))
                select KeySetting.OfNamed(key, table.Key, own.Key, Toml(key, own.Value));
        }

        return value is JsonObject section && CallRequest.CsvOf(value) is null
            ? section.Select(own => KeySetting.Parse($"{key}.{own.Key}={Toml(own.Key, own.Value)}"))
            : [KeySetting.Parse($"{key}={Toml(key, value)}")];
    }

    private static string Form(string table) =>
        $"{table} takes the keys of each {table} under its name, as in {{\"NAME\": {{\"window\": 60}}}}."
        + (table == "model" ? " The option models chooses among them." : "");

    private static string Toml(string key, JsonNode? value) =>
        value switch
        {
            null => "",
            _ when CallRequest.CsvOf(value) is not null =>
                throw new RefusedException($"Under '{key}', a key of a study cannot hold a data frame. Pass it as yields, macro or add."),
            JsonArray items => $"[{string.Join(", ", items.Select(item => Item(key, item)))}]",
            JsonObject table => $"{{{string.Join(", ", table.Select(own => $"{TomlText.Value(own.Key)} = {Item(key, own.Value)}"))}}}",
            _ => value.GetValueKind() switch
            {
                JsonValueKind.String => TomlText.Value((string)value!),
                JsonValueKind.Number => TomlText.Value((double)value),
                _ => TomlText.Value((bool)value),
            },
        };

    private static string Item(string key, JsonNode? value) =>
        Toml(key, value ?? throw new RefusedException($"A list under '{key}' has a missing value."));
}
