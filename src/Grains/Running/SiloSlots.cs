namespace Grid.Grains.Running;

/// <summary>Bounds what one run has in flight on each silo: enough to fill its threads' lanes, and no more.</summary>
internal sealed class SiloSlots
{
    /// <summary>Room for 32 dear fits from an anchor: enough for a thread's lanes while most are on their way to or from the store.</summary>
    public const int PerThread = 256;

    private readonly Dictionary<SiloAddress, Load> _loads = [];

    /// <summary>Brings the list of silos up to date. One that is new counts as a single thread until it has answered.</summary>
    public void Refresh(IReadOnlyCollection<SiloAddress> active)
    {
        foreach (var gone in _loads.Keys.Except(active).ToArray())
        {
            _loads.Remove(gone);
        }

        foreach (var silo in active)
        {
            _loads.TryAdd(silo, new(silo));
        }
    }

    public bool Has(Load load) => _loads.ContainsKey(load.Silo);

    /// <summary>The least loaded silo, or null if all are full.</summary>
    public Load? Emptiest()
    {
        var emptiest = _loads.Values.MinBy(load => load.Share);
        return emptiest?.Share < 1 ? emptiest : null;
    }

    internal sealed class Load(SiloAddress silo)
    {
        public SiloAddress Silo { get; } = silo;

        public int Threads { get; set; } = 1;

        public int Used { get; set; }

        public double Share => (double)Used / (Threads * PerThread);
    }
}
