using System.Buffers;
using Grid.Grains.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.Serialization.Buffers;
using Orleans.Serialization.Cloning;
using Orleans.Serialization.Codecs;
using Orleans.Serialization.Serializers;
using Orleans.Serialization.WireProtocol;

namespace Grid.Grains.Contracts;

/// <summary>
/// Sends the product's records between grains as the MessagePack that the store holds, so that Numerics need not know Orleans.
/// </summary>
public sealed class PayloadCodecs : ISpecializableCodec, ISpecializableCopier, ITypeFilter
{
    public static void AddTo(IServiceCollection services)
    {
        var codecs = new PayloadCodecs();
        services.AddSingleton<ISpecializableCodec>(codecs).AddSingleton<ISpecializableCopier>(codecs).AddSingleton<ITypeFilter>(codecs);
    }

    public bool IsSupportedType(Type type) =>
        type is { IsSealed: true, IsEnum: false, IsArray: false, IsPublic: true }
        && type.Namespace?.StartsWith("Grid.", StringComparison.Ordinal) == true
        && !type.IsAssignableTo(typeof(Exception));

    public bool? IsTypeAllowed(Type type) => IsSupportedType(type) ? true : null;

    public IFieldCodec GetSpecializedCodec(Type type) => (IFieldCodec)Activator.CreateInstance(typeof(Codec<>).MakeGenericType(type))!;

    public IDeepCopier GetSpecializedCopier(Type type) => (IDeepCopier)GetSpecializedCodec(type);

    private sealed class Codec<T> : IFieldCodec<T>, IDeepCopier<T>
    {
        public void WriteField<TBufferWriter>(ref Writer<TBufferWriter> writer, uint fieldIdDelta, Type? expectedType, T? value)
            where TBufferWriter : IBufferWriter<byte> => ByteArrayCodec.WriteField(ref writer, fieldIdDelta, Payload.Pack(value));

        public T ReadValue<TInput>(ref Reader<TInput> reader, Field field) =>
            Payload.Unpack<T>(ByteArrayCodec.ReadValue(ref reader, field)!);

        /// <summary>Records are never changed once sent.</summary>
        public T DeepCopy(T? input, CopyContext context) => input!;
    }
}
