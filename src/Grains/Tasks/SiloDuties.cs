using System.Collections.Concurrent;

namespace Grid.Grains.Tasks;

internal enum Duty
{
    Computes,
    Coordinates,
}

/// <summary>The runs that a silo is busy with.</summary>
internal sealed class SiloDuties
{
    private readonly ConcurrentDictionary<Entry, bool> _current = [];

    /// <summary>It lasts until the answer is disposed of.</summary>
    public IDisposable Begin(Duty duty, string run)
    {
        var entry = new Entry(this, duty, run);
        _current[entry] = true;
        return entry;
    }

    public string[] Runs(Duty duty) =>
        [.. _current.Keys.Where(entry => entry.Duty == duty).Select(entry => entry.Run).Distinct().Order(StringComparer.Ordinal)];

    private sealed class Entry(SiloDuties owner, Duty duty, string run) : IDisposable
    {
        public Duty Duty => duty;

        public string Run => run;

        public void Dispose() => owner._current.TryRemove(this, out _);
    }
}
