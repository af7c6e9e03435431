using System.Runtime.CompilerServices;

namespace Grid.Numerics.Algebra;

/// <summary>
/// A row-major matrix of a few dozen numbers, for loops that run once per month, forecast or iteration.
/// At this size MathNet spends ten times as long around an operation as in it.
/// </summary>
internal readonly struct SmallMatrix(int rows, int columns, double[] values)
{
    public SmallMatrix(int rows, int columns)
        : this(rows, columns, new double[rows * columns]) { }

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double[] Values { get; } = values;

    public ref double this[int row, int column] => ref Values[row * Columns + column];

    public static SmallMatrix Square(double[] values) => new((int)Math.Sqrt(values.Length), (int)Math.Sqrt(values.Length), values);

    public static SmallMatrix Column(double[] values) => new(values.Length, 1, values);

    public static SmallMatrix Build(int rows, int columns, Func<int, int, double> element)
    {
        var matrix = new SmallMatrix(rows, columns);
        for (var i = 0; i < matrix.Values.Length; i++)
        {
            matrix.Values[i] = element(i / columns, i % columns);
        }

        return matrix;
    }

    public static SmallMatrix Identity(int size) => Build(size, size, (i, j) => i == j ? 1 : 0);

    /// <summary>A copy of the leading block of a row-major square matrix.</summary>
    public static SmallMatrix Leading(ReadOnlySpan<double> square, int size)
    {
        var (block, stride) = (new SmallMatrix(size, size), (int)Math.Sqrt(square.Length));
        for (var i = 0; i < size; i++)
        {
            square.Slice(i * stride, size).CopyTo(block.Row(i));
        }

        return block;
    }

    public static SmallMatrix operator +(SmallMatrix a, SmallMatrix b) => new(a.Rows, a.Columns, Dense.Along(a.Values, 1, b.Values));

    public static SmallMatrix operator -(SmallMatrix a, SmallMatrix b) => new(a.Rows, a.Columns, Dense.Along(a.Values, -1, b.Values));

    public static SmallMatrix operator *(double factor, SmallMatrix a)
    {
        var result = new SmallMatrix(a.Rows, a.Columns);
        Dense.AddScaled(result.Values, factor, a.Values);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SmallMatrix operator *(SmallMatrix a, SmallMatrix b)
    {
        var result = new SmallMatrix(a.Rows, b.Columns);
        for (var i = 0; i < a.Rows; i++)
        {
            var target = result.Row(i);
            for (var k = 0; k < a.Columns; k++)
            {
                var factor = a[i, k];
                var source = b.Row(k);
                for (var j = 0; factor != 0 && j < target.Length; j++)
                {
                    target[j] += factor * source[j];
                }
            }
        }

        return result;
    }

    public Span<double> Row(int row) => Values.AsSpan(row * Columns, Columns);

    /// <summary>Writes this into the leading block of a row-major square matrix.</summary>
    public void CopyInto(Span<double> square)
    {
        var stride = (int)Math.Sqrt(square.Length);
        for (var i = 0; i < Rows; i++)
        {
            Row(i).CopyTo(square[(i * stride)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SmallMatrix Transposed()
    {
        var result = new SmallMatrix(Columns, Rows);
        for (var i = 0; i < Rows; i++)
        {
            for (var j = 0; j < Columns; j++)
            {
                result[j, i] = this[i, j];
            }
        }

        return result;
    }

    /// <summary>this·S·this′ for a symmetric S.</summary>
    public SmallMatrix Sandwich(SmallMatrix symmetric) => this * (this * symmetric).Transposed();

    public SmallMatrix Solve(SmallMatrix right) => Solve(right, out _);

    /// <summary>this⁻¹·right, by Gauss-Jordan elimination with row pivots. It is not finite for a singular matrix.</summary>
    /// <param name="logDeterminant">Of the determinant's size.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SmallMatrix Solve(SmallMatrix right, out double logDeterminant)
    {
        var work = new SmallMatrix(Rows, Rows + right.Columns);
        for (var i = 0; i < Rows; i++)
        {
            Row(i).CopyTo(work.Row(i));
            right.Row(i).CopyTo(work.Row(i)[Rows..]);
        }

        logDeterminant = 0;
        for (var j = 0; j < Rows; j++)
        {
            var largest = j;
            for (var i = j + 1; i < Rows; i++)
            {
                largest = Math.Abs(work[i, j]) > Math.Abs(work[largest, j]) ? i : largest;
            }

            var pivot = work[largest, j];
            logDeterminant += Math.Log(Math.Abs(pivot));
            for (var k = j; k < work.Columns; k++)
            {
                (work[largest, k], work[j, k]) = (work[j, k], work[largest, k] / pivot);
            }

            for (var i = 0; i < Rows; i++)
            {
                if (i != j)
                {
                    Dense.AddScaled(work.Row(i)[j..], -work[i, j], work.Row(j)[j..]);
                }
            }
        }

        var result = new SmallMatrix(Rows, right.Columns);
        for (var i = 0; i < Rows; i++)
        {
            work.Row(i)[Rows..].CopyTo(result.Row(i));
        }

        return result;
    }

    /// <summary>
    /// P = this·P·this′ + Q, by doubling the terms of its series. It is not finite unless all eigenvalues lie inside the unit circle.
    /// </summary>
    public SmallMatrix StationaryCovariance(SmallMatrix noise)
    {
        var power = this;
        for (var doubling = 0; doubling < 32; doubling++)
        {
            noise += power.Sandwich(noise);
            power *= power;
            if (Dense.Dot(power.Values, power.Values) < 1e-18)
            {
                return noise;
            }
        }

        return double.NaN * noise;
    }
}
