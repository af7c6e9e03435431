using System.Globalization;
using System.Text.RegularExpressions;

namespace Grid.Tests.Project;

/// <summary><c>dotnet format</c> does not read <c>max_line_length</c>, so this does.</summary>
public sealed class LineWidthTests
{
    [Fact]
    public void No_line_of_code_is_wider_than_the_editor_settings_allow()
    {
        var setting = Regex.Match(File.ReadAllText(Repository.PathOf(".editorconfig")), @"max_line_length = (\d+)");
        var width = int.Parse(setting.Groups[1].Value, CultureInfo.InvariantCulture);
        var wide =
            from folder in new[] { "src", "tests", "benchmarks" }
            from file in Directory.EnumerateFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories)
            let path = Path.GetRelativePath(Repository.Root, file)
            where !path.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj")
            from line in File.ReadLines(file).Index()
            where line.Item.Length > width
            select $"{path}:{line.Index + 1}";
        Assert.Equal("", string.Join('\n', wide));
    }
}
