using System.Security.Cryptography;
using System.Text;
using MessagePack;

namespace Grid.Grains.Storage;

/// <summary>
/// Records as MessagePack maps from property name to value, with enums as numbers. A record may gain properties;
/// renaming one, or renumbering an enum, changes the store's format and needs a migration.
/// </summary>
public static class Payload
{
    private static readonly MessagePackSerializerOptions Options = MessagePackSerializerOptions
        .Standard.WithSecurity(MessagePackSecurity.UntrustedData)
        .WithResolver(new PayloadResolver());

    public static byte[] Pack<T>(T value) => MessagePackSerializer.Serialize(value, Options);

    public static T Unpack<T>(byte[] payload) => MessagePackSerializer.Deserialize<T>(payload, Options);

    /// <summary>The first 128 bits of the content's SHA-256, in hexadecimal.</summary>
    public static string Key(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content).AsSpan(0, 16));

    public static string Key(string description) => Key(Encoding.UTF8.GetBytes(description));
}
