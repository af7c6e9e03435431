using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Grid.Grains.Contracts;
using Grid.Numerics.Models;
using Grid.Silo.Hosting;

namespace Grid.Tests.Project;

public sealed class LayeringTests
{
    [Theory]
    [InlineData(typeof(ModelSpec), "")]
    [InlineData(typeof(IRunGrain), "Grid.Numerics")]
    [InlineData(typeof(GridConnection), "Grid.Grains Grid.Numerics")]
    public void References_point_one_way(Type member, string below) =>
        Assert.Equal(
            below,
            string.Join(
                ' ',
                member
                    .Assembly.GetReferencedAssemblies()
                    .Select(name => name.Name!)
                    .Where(name => name.StartsWith("grid", StringComparison.OrdinalIgnoreCase))
                    .Order()
            )
        );

    [Fact]
    public void Numerics_knows_nothing_of_Orleans_files_networks_or_clocks()
    {
        using var image = new PEReader(File.OpenRead(typeof(ModelSpec).Assembly.Location));
        var metadata = image.GetMetadataReader();
        var used = metadata
            .TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
            .ToArray();
        Assert.Contains("System.Math", used);

        // FileSystemName only matches wildcards.
        Assert.All(used, type =>
            Assert.DoesNotMatch(
                @"^(Orleans|Microsoft|MessagePack"
                    + @"|System\.(IO\.(?!Enumeration\.FileSystemName)|Net|Console|DateTime|TimeProvider|Diagnostics\.Stopwatch))",
                type
            )
        );
    }
}
