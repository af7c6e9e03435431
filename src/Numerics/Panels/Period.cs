namespace Grid.Numerics.Panels;

/// <summary>A run of months, both ends included.</summary>
public readonly record struct Period(Month From, Month To)
{
    public int Length => To - From + 1;

    /// <summary>Reads <c>YYYY-MM:YYYY-MM</c>.</summary>
    public static bool TryParse(string? text, out Period period)
    {
        period = default;
        if (text?.Split(':') is not [var first, var last] || !Month.TryParse(first, out var from) || !Month.TryParse(last, out var to))
        {
            return false;
        }

        period = new(from, to);
        return from <= to;
    }

    public bool Contains(Month month) => From <= month && month <= To;

    public IEnumerable<Month> Months() => Enumerable.Range(From.Index, Math.Max(0, Length)).Select(index => new Month(index));

    public override string ToString() => $"{From}:{To}";
}
