using Grid.Grains.Contracts;

namespace Grid.Client.Commands;

/// <summary>Names the runs of <c>--each</c>.</summary>
internal static class MarketRuns
{
    /// <summary>The stem and each file's name: without its extension, or else with it, or else after that of its folder.</summary>
    public static string[] Names(string stem, string[] files)
    {
        Func<string, string>[] spellings =
        [
            path => Path.GetFileNameWithoutExtension(path),
            path => Path.GetFileName(path),
            path => $"{Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path)))}-{Path.GetFileNameWithoutExtension(path)}",
        ];
        string Name(string market)
        {
            var plain = string.Concat(market.Select(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' ? letter : '-'));
            return string.Concat($"{stem}-{plain}".Take(Limits.NameLength));
        }

        return spellings
            .Select(spell => Array.ConvertAll(files, file => Name(spell(file))))
            .FirstOrDefault(names => names.Distinct().Count() == files.Length)
            ?? throw new RefusedException(
                $"The files of --each must give their runs different names, within {Limits.NameLength} characters. "
                    + "Name each file once, rename one, or choose a shorter --name."
            );
    }
}
