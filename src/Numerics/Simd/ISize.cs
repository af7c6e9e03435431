namespace Grid.Numerics.Simd;

/// <summary>A size carried by a type, so that the compiler makes one version of a method for each size and drops dead branches.</summary>
internal interface ISize
{
    static abstract int Value { get; }
}

internal readonly struct One : ISize
{
    public static int Value => 1;
}

internal readonly struct Two : ISize
{
    public static int Value => 2;
}

internal readonly struct Three : ISize
{
    public static int Value => 3;
}

internal readonly struct Four : ISize
{
    public static int Value => 4;
}

internal readonly struct Five : ISize
{
    public static int Value => 5;
}

internal readonly struct Six : ISize
{
    public static int Value => 6;
}

/// <summary>A size that is known only when the program runs.</summary>
internal readonly struct AnySize : ISize
{
    public static int Value => 0;
}
