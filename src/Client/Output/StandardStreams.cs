using System.Text;

namespace Grid.Client.Output;

/// <summary>The process's own terminal. Results in files and pipes are UTF-8 on every system.</summary>
internal static class StandardStreams
{
    private const int BufferSize = 1 << 16;

    public static Terminal Open()
    {
        if (OperatingSystem.IsWindows())
        {
            // A Windows console reads bytes in its own code page. Given UTF-16 it shows any name, and its code page stays as it was.
            Console.OutputEncoding = Encoding.Unicode;
            Console.SetError(new StreamWriter(Console.OpenStandardError(), EncodingOf(Console.IsErrorRedirected)) { AutoFlush = true });
        }

        var output = new StreamWriter(Console.OpenStandardOutput(), EncodingOf(Console.IsOutputRedirected), BufferSize);
        return new(output, Console.Error, Environment.GetEnvironmentVariable, !Console.IsErrorRedirected)
        {
            Input = new StreamReader(Console.OpenStandardInput(), new UTF8Encoding(false), bufferSize: BufferSize),
            Width = Console.IsOutputRedirected ? null : Known(Console.WindowWidth),
            Height = Console.IsOutputRedirected ? null : Known(Console.WindowHeight),
            ErrorWidth = Console.IsErrorRedirected ? null : Known(Console.WindowWidth),
        };
    }

    /// <summary>A terminal that was never given a size reports zero.</summary>
    private static int? Known(int size) => size > 0 ? size : null;

    private static Encoding EncodingOf(bool redirected) =>
        OperatingSystem.IsWindows() && !redirected ? new UnicodeEncoding(bigEndian: false, byteOrderMark: false) : new UTF8Encoding(false);
}
