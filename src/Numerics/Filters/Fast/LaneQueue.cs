using System.Runtime.InteropServices;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// Groups waiting passes by the length of their windows, since a group lasts as long as its longest.
/// The shortest go first: a long one that is left behind will find company as the windows grow.
/// </summary>
internal sealed class LaneQueue<T>(int lanes)
{
    /// <summary>A group that fills less is worth putting off while other work can be had.</summary>
    private const double GoodFill = 0.7;

    // Longest first, and among equals the latest first, so that groups leave from the end.
    private readonly List<T> _items = [];
    private readonly List<int> _months = [];
    private (int Start, double Fill)? _next;

    /// <summary>The share of the next group's lanes and months that would be in use. Zero if nothing waits.</summary>
    public double Fill => (_next ??= Choose()).Fill;

    /// <summary>Whether the next group would take every lane, with windows of like length.</summary>
    public bool IsFull => _items.Count >= lanes && Fill >= GoodFill;

    public void Add(T item, int months)
    {
        var index = CollectionsMarshal.AsSpan(_months).IndexOfAnyInRange(0, months) is >= 0 and var first ? first : _months.Count;
        _items.Insert(index, item);
        _months.Insert(index, months);
        _next = null;
    }

    public void MoveNextTo(List<T> group)
    {
        var start = (_next ?? Choose()).Start;
        var count = Math.Min(lanes, _items.Count - start);
        group.AddRange(CollectionsMarshal.AsSpan(_items).Slice(start, count));
        _items.RemoveRange(start, count);
        _months.RemoveRange(start, count);
        _next = null;
    }

    /// <summary>The shortest neighbours that fill the lanes well, or else those that fill them best.</summary>
    private (int Start, double Fill) Choose()
    {
        var months = CollectionsMarshal.AsSpan(_months);
        var (best, sum) = ((Start: 0, Fill: 0.0), 0);
        for (var start = months.Length - 1; start >= 0 && best.Fill < GoodFill; start--)
        {
            sum += months[start] - (start + lanes < months.Length ? months[start + lanes] : 0);
            var fill = (double)sum / (lanes * months[start]);
            best = fill > best.Fill && (start + lanes <= months.Length || start == 0) ? (start, fill) : best;
        }

        return best;
    }
}
