using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Grid.Numerics.Panels;
using MessagePack;
using MessagePack.Formatters;
using MessagePack.Resolvers;

namespace Grid.Grains.Storage;

/// <summary>
/// Gives the bytes of <see cref="ContractlessStandardResolver"/>, with a month as its index. That one asks seven resolvers in turn,
/// each compiled anew for every type at every start, so the product's own types go straight to theirs.
/// </summary>
internal sealed class PayloadResolver : IFormatterResolver
{
    public IMessagePackFormatter<T> GetFormatter<T>() => Known<T>.Formatter;

    private static object? OwnFormatter(Type type)
    {
        if (type == typeof(Month))
        {
            return new MonthFormatter();
        }

        return type == typeof(double[]) ? new NumbersFormatter() : null;
    }

    private static IFormatterResolver ResolverOf(Type type) =>
        type switch
        {
            _ when type.Namespace?.StartsWith("Grid.", StringComparison.Ordinal) != true => ContractlessStandardResolver.Instance,
            { IsArray: true } => DynamicGenericResolver.Instance,
            { IsEnum: true } => DynamicEnumResolver.Instance,
            _ => DynamicContractlessObjectResolver.Instance,
        };

    private static class Known<T>
    {
        public static readonly IMessagePackFormatter<T> Formatter = (IMessagePackFormatter<T>?)OwnFormatter(typeof(T))
            ?? ResolverOf(typeof(T)).GetFormatterWithVerify<T>();
    }

    private sealed class MonthFormatter : IMessagePackFormatter<Month>
    {
        public void Serialize(ref MessagePackWriter writer, Month value, MessagePackSerializerOptions options) => writer.Write(value.Index);

        public Month Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options) => new(reader.ReadInt32());
    }

    /// <summary>Numbers are nearly all of a store, so an array is written and read in one piece.</summary>
    private sealed class NumbersFormatter : IMessagePackFormatter<double[]?>
    {
        private const int Size = 1 + sizeof(double);

        public void Serialize(ref MessagePackWriter writer, double[]? value, MessagePackSerializerOptions options)
        {
            if (value is null)
            {
                writer.WriteNil();
                return;
            }

            writer.WriteArrayHeader(value.Length);
            var bytes = writer.GetSpan(Size * value.Length);
            for (var i = 0; i < value.Length; i++)
            {
                bytes[Size * i] = MessagePackCode.Float64;
                BinaryPrimitives.WriteDoubleBigEndian(bytes[(Size * i + 1)..], value[i]);
            }

            writer.Advance(Size * value.Length);
        }

        public double[]? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
        {
            if (reader.TryReadNil())
            {
                return null;
            }

            var length = reader.ReadArrayHeader();
            var packed = reader.ReadRaw((long)Size * length);
            return Read(packed.IsSingleSegment ? packed.FirstSpan : packed.ToArray());
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static double[] Read(ReadOnlySpan<byte> bytes)
        {
            var numbers = new double[bytes.Length / Size];
            for (var i = 0; i < numbers.Length; i++)
            {
                numbers[i] =
                    bytes[Size * i] == MessagePackCode.Float64
                        ? BinaryPrimitives.ReadDoubleBigEndian(bytes[(Size * i + 1)..])
                        : throw new MessagePackSerializationException("An array of numbers holds something else.");
            }

            return numbers;
        }
    }
}
