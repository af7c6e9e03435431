namespace Grid.Numerics.Curves;

/// <summary>The decays that an estimate may take, as the image of a unit box.</summary>
/// <param name="Gap">If given, 1/λ₁ ≥ 1/λ₂ + gap in months, which keeps two humps apart (de Pooter 2007, section 4.2).</param>
public sealed record DecayRange(double Lower = DecayBounds.Lower, double Upper = DecayBounds.Upper, double? Gap = null)
{
    /// <summary>
    /// One month's yields barely identify a decay, and free ones make the factors jump by thousands. So monthly decays get
    /// de Pooter's (2007) range, with curvature peaks from 12 to 60 months, and his gaps. Others are free.
    /// </summary>
    public static DecayRange Usual(Curve curve, bool monthly) =>
        monthly
            ? new(
                1 / 33.46,
                1 / 6.69,
                curve switch
                {
                    Curve.Svensson => 6.69,
                    Curve.AdjustedSvensson => 0,
                    _ => null,
                }
            )
            : new();

    /// <summary>Each decay moves geometrically from its least value at 0 to its greatest at 1.</summary>
    public double[] FromBox(ReadOnlySpan<double> box)
    {
        var decays = new double[box.Length];
        for (var j = 0; j < box.Length; j++)
        {
            var (least, most) = Limits(j, decays);
            decays[j] = least * Math.Pow(most / least, box[j]);
        }

        return decays;
    }

    /// <summary>Decays outside the range go to its edge.</summary>
    public double[] ToBox(ReadOnlySpan<double> decays)
    {
        var box = new double[decays.Length];
        for (var j = 0; j < box.Length; j++)
        {
            var (least, most) = Limits(j, FromBox(box));
            box[j] = most > least ? Math.Clamp(Math.Log(decays[j] / least) / Math.Log(most / least), 0, 1) : 0;
        }

        return box;
    }

    /// <summary>Turns a gradient by the decays into one by the box, in place.</summary>
    internal void PullBack(ReadOnlySpan<double> box, Span<double> gradient)
    {
        var decays = FromBox(box);
        for (var j = box.Length - 1; j >= 0; j--)
        {
            var (least, most) = Limits(j, decays);
            if (j == 1 && Gap is not null)
            {
                // The second decay's least value is 1/(1/λ₁ − gap).
                gradient[0] += gradient[1] * (1 - box[1]) * decays[1] * least / (decays[0] * decays[0]);
            }

            gradient[j] *= decays[j] * Math.Log(most / least);
        }
    }

    private (double Least, double Most) Limits(int index, double[] decays) =>
        Gap is not { } gap || decays.Length == 1 ? (Lower, Upper)
        : index == 0 ? (Lower, 1 / (1 / Upper + gap))
        : (1 / (1 / decays[0] - gap), Upper);
}
