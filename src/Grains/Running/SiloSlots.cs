using Grid.Grains.Planning;

namespace Grid.Grains.Running;

/// <summary>Bounds what one run has in flight on each silo: enough to fill its threads' lanes, and no more.</summary>
internal sealed class SiloSlots
{
    /// <summary>
    /// Room for 32 dear fits from an anchor: enough for a thread's lanes while most are on their way to or from the store.
    /// </summary>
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
        // The tasks between coordinator and store do not grow with the threads, and more of them would only fill the memory.
        private const int OnTheWay = 256;
        private const int InHand = 16;

        private int _slots;
        private int _tasks;

        public SiloAddress Silo { get; } = silo;

        public int Threads { get; set; } = 1;

        public double Share => Math.Max((double)_slots / (Threads * PerThread), (double)_tasks / (OnTheWay + Threads * InHand));

        public void Add(PlannedTask task) => (_slots, _tasks) = (_slots + task.Slots, _tasks + 1);

        public void Remove(PlannedTask task) => (_slots, _tasks) = (_slots - task.Slots, _tasks - 1);
    }
}
