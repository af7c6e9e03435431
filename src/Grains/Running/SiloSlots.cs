namespace Grid.Grains.Running;

/// <summary>Bounds what one run has in flight on each silo: enough to fill its threads' lanes, and no more.</summary>
internal sealed class SiloSlots
{
    /// <summary>
    /// Room for 32 dear fits from an anchor: enough for a thread's lanes while most are on their way to or from the store.
    /// </summary>
    public const int PerThread = 256;

    private readonly Dictionary<SiloAddress, Load> _loads = [];

    public IEnumerable<Load> Loads => _loads.Values;

    /// <summary>Brings the list of silos up to date.</summary>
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

    /// <summary>The least loaded silo, or null if all are full.</summary>
    public Load? Emptiest()
    {
        var emptiest = _loads.Values.MinBy(load => load.Share);
        return emptiest?.Share < 1 ? emptiest : null;
    }

    internal sealed class Load(SiloAddress silo)
    {
        // The tasks between coordinator and store do not grow with the threads, and more of them would only fill the memory.
        private const int OnTheWay = 512;
        private const int InHand = 16;

        private int _slots;
        private int _tasks;

        public SiloAddress Silo { get; } = silo;

        /// <summary>One until the silo has said how many it has.</summary>
        public int Threads { get; set; } = 1;

        public bool WasAsked { get; set; }

        public double Share => Math.Max((double)_slots / (Threads * PerThread), (double)_tasks / (OnTheWay + Threads * InHand));

        public void Add(Batch batch) => (_slots, _tasks) = (_slots + batch.Slots, _tasks + batch.Leading.Length);

        public void Remove(Batch batch) => (_slots, _tasks) = (_slots - batch.Slots, _tasks - batch.Leading.Length);
    }
}
