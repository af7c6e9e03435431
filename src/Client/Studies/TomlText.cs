using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Model;

namespace Grid.Client.Studies;

/// <summary>Writes TOML that reads back the same, from a file or copied from a page.</summary>
internal static partial class TomlText
{
    private static readonly TomlSerializerOptions Layout = new() { BlankLineBeforeTableHeaders = true };

    public static string Of(TomlTable table) =>
        Invisible().Replace(TomlSerializer.Serialize(table, Layout), letter => $"\\u{(int)letter.Value[0]:X4}");

    public static string Value(object value) => Of(new() { ["key"] = Plain(value) }).Split('=', 2)[1].Trim();

    /// <summary>A value of null takes the key out.</summary>
    public static void Set(this TomlTable table, string key, object? value)
    {
        if (value is null)
        {
            table.Remove(key);
        }
        else
        {
            table[key] = Plain(value);
        }
    }

    /// <summary>Changes the table of a name, which is there afterwards only if it has a key.</summary>
    public static void Edit(this TomlTable root, string name, Action<TomlTable> change)
    {
        var table = root.TryGetValue(name, out var found) ? (TomlTable)found : [];
        change(table);
        root.Set(name, table.Count > 0 ? table : null);
    }

    public static TomlTableArray Tables(this TomlTable root, string name) =>
        root.TryGetValue(name, out var found) ? (TomlTableArray)found : [];

    /// <summary>In Tomlyn's types, and with whole numbers such as maturities written without a point.</summary>
    private static object Plain(object value) =>
        value switch
        {
            Array items => List(items),
            int number => (long)number,
            double number when number == (int)number && !double.IsNegative(number) => (long)number,
            _ => value,
        };

    private static TomlArray List(Array items) => [.. items.Cast<object>().Select(Plain)];

    /// <summary>A page would not show these as they are, and a study file's hard spaces are read as plain ones.</summary>
    [GeneratedRegex(@"[\p{Cc}\p{Cf}\p{Z}-[ \n]]")]
    private static partial Regex Invisible();
}
