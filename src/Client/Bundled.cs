using System.Globalization;
using System.Reflection;
using CsvHelper;

namespace Grid.Client;

/// <summary>The files built into the tool.</summary>
internal static class Bundled
{
    public static string Release => typeof(Bundled).Assembly.GetName().Version!.ToString(3);

    /// <summary>The SDK puts it after the version when it builds in a git checkout.</summary>
    public static string Commit =>
        typeof(Bundled).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion.Split('+', 2)
            is [_, var commit]
            ? commit
            : "unknown";

    public static IEnumerable<string> Names(string folder) =>
        typeof(Bundled)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(folder + "/", StringComparison.Ordinal))
            .Select(name => name[(folder.Length + 1)..])
            .Order(StringComparer.Ordinal);

    public static string ReadText(string name)
    {
        using var reader = new StreamReader(typeof(Bundled).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>The rows below the header.</summary>
    public static List<T> ReadCsv<T>(string name, Func<CsvParser, T> read)
    {
        using var parser = new CsvParser(new StringReader(ReadText(name)), CultureInfo.InvariantCulture);
        var rows = new List<T>();
        for (parser.Read(); parser.Read();)
        {
            rows.Add(read(parser));
        }

        return rows;
    }
}
