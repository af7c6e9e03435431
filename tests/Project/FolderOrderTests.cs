using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Grid.Tests.Project;

/// <summary>Holds the order of folders that docs/architecture.md shows, by the compiler's own reading of every name.</summary>
public sealed class FolderOrderTests
{
    /// <summary>Where a released public member reaches up, or into a family's folder.</summary>
    private static readonly (string File, string Folder)[] Released =
    [
        ("Filters/Observations.cs", "Models"), // Observations.For takes a ModelSpec,
        ("Filters/Observations.cs", "Macro"), // and gives its macro regressors.
        ("Models/ModelSpec.cs", "Families"), // IsFiltered, FilterName, RelativeCost, Nested and FitSettings ask the family.
        ("Estimation/InSampleFit.cs", "Families"), // So does DescribeAsync.
        ("Estimation/ModelFit.cs", "Families/Affine"), // ModelFit.Pricing
        ("Simulation/NullEconomy.cs", "Families/StateSpace"), // It simulates a StateSpaceModel.
    ];

    [Theory]
    [InlineData("Numerics")]
    [InlineData("Client")]
    public void A_folder_uses_only_those_before_it_and_only_the_register_names_a_family(string project)
    {
        var line = Regex.Match(Manual.Page("architecture.md"), $@"^{project}: +(.+(?:\n +.+)*)", RegexOptions.Multiline).Groups[1].Value;
        var order = line.Split('→', StringSplitOptions.TrimEntries).Prepend("").ToList();
        int Rank(string folder) => order.IndexOf(IsFamily(folder) ? "Families/*" : folder);
        bool Allowed(string file, string used) =>
            IsFamily(used) ? file == "Families/ModelFamilies.cs" : Rank(used) >= 0 && Rank(used) < Rank(FolderOf(file));

        var against = Uses(project).Where(use => use.File != "Program.cs" && !Allowed(use.File, use.Folder)).ToArray();
        var excused = project == "Numerics" ? Released : [];
        Assert.True(
            !against.Except(excused).Any(),
            string.Join('\n', against.Except(excused).Select(use => $"{use.File} uses {use.Folder}"))
        );
        Assert.Empty(excused.Except(against));
    }

    private static bool IsFamily(string folder) => folder.StartsWith("Families/", StringComparison.Ordinal) && folder != "Families/Shared";

    /// <summary>A subfolder counts with its parent, unless it is a family's.</summary>
    private static string FolderOf(string file) =>
        string.Join('/', file.Split('/')[..^1].Take(file.StartsWith("Families/", StringComparison.Ordinal) ? 2 : 1));

    private static HashSet<(string File, string Folder)> Uses(string project)
    {
        var root = Repository.PathOf("src", project);
        var trees = Directory
            .GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(file => FolderOf(file) is not ("bin" or "obj"))
            .Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(root, file)), path: file))
            .ToArray();
        string[] implied =
        [
            "System",
            "System.Collections.Generic",
            "System.IO",
            "System.Linq",
            "System.Threading",
            "System.Threading.Tasks",
        ];
        var compilation = CSharpCompilation.Create(
            project == "Client" ? "grid" : $"Grid.{project}",
            [.. trees, CSharpSyntaxTree.ParseText(string.Concat(implied.Select(name => $"global using {name};")))],
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
                .Split(Path.PathSeparator)
                .Select(path => MetadataReference.CreateFromFile(path))
        );

        // Binding is slow, so only the names of the project's own types and extension methods are looked up.
        var nodes = trees.SelectMany(tree => tree.GetRoot().DescendantNodes()).ToArray();
        var extensions = nodes.OfType<MethodDeclarationSyntax>().Where(method => method.ParameterList.ToString().Contains("this "));
        var declared = nodes.OfType<BaseTypeDeclarationSyntax>().Select(type => type.Identifier.Text)
            .Concat(extensions.Select(method => method.Identifier.Text))
            .ToHashSet();
        var models = trees.ToDictionary(tree => tree, tree => compilation.GetSemanticModel(tree));
        return
        [
            .. from name in nodes.OfType<SimpleNameSyntax>()
            where declared.Contains(name.Identifier.Text)
            let symbol = models[name.SyntaxTree].GetSymbolInfo(name).Symbol
            where symbol is INamedTypeSymbol or IMethodSymbol
            from place in symbol.Locations
            where place.IsInSource && FolderOf(place.SourceTree!.FilePath) != FolderOf(name.SyntaxTree.FilePath)
            select (name.SyntaxTree.FilePath, FolderOf(place.SourceTree!.FilePath)),
        ];
    }
}
