using Grid.Numerics.Simd;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// Runs many fits on one thread so that they share the lanes of the fast filter. A fit is an ordinary async method that awaits
/// its filter passes; each <see cref="Step"/> gathers waiting passes of one shape, runs them together and resumes their fits.
/// Lanes never mix, so no digit of a result depends on what else was running.
/// </summary>
public sealed class LaneScheduler
{
    /// <summary>
    /// For so many steps a few passes wait for company. Then they run to their end, since other fits may be waiting for theirs.
    /// </summary>
    private const int Patience = 200;

    private readonly Dictionary<string, LaneChannel> _channels = [];
    private readonly OwnThread _context = new();
    private LaneChannel? _current;
    private LaneChannel? _overdue;
    private TaskCompletionSource? _room;

    /// <summary>How many passes run at once on this processor.</summary>
    public static int Lanes => WideLanes.IsSupported ? WideLanes.Count : PortableLanes.Count;

    /// <summary>Whether the next step would fill the lanes with windows of like length.</summary>
    public bool IsFull => Fullest()?.IsFull == true;

    /// <summary>Runs <paramref name="work"/> to its end on the calling thread. It may await nothing but this scheduler's passes.</summary>
    public static TResult Run<TResult>(Func<LaneScheduler, Task<TResult>> work)
    {
        var scheduler = new LaneScheduler();
        var task = scheduler.Start(work);
        while (!task.IsCompleted)
        {
            if (!scheduler.Step())
            {
                throw new InvalidOperationException("The work waits for something other than a filter pass.");
            }
        }

        return task.GetAwaiter().GetResult();
    }

    /// <summary>Runs one pass by itself.</summary>
    public static FilterPass Run(FilterPass pass) =>
        Run(async scheduler =>
        {
            await scheduler.ChannelFor(pass.System.Shape).RunAsync(pass);
            return pass;
        });

    public LaneChannel ChannelFor(FilterShape shape) => ChannelFor(shape.Identity(), () => LaneChannel.WidestFilter(shape));

    /// <summary>Runs <paramref name="work"/> up to its first pass. Later steps take it further.</summary>
    public TTask Start<TTask>(Func<LaneScheduler, TTask> work)
        where TTask : Task
    {
        using var scope = _context.Enter();
        return work(this);
    }

    /// <summary>Runs one pass, or returns false if none is waiting.</summary>
    public bool Step()
    {
        using var scope = _context.Enter();
        if (_room is { } room && !IsFull)
        {
            _room = null;
            room.SetResult();
            return true;
        }

        _overdue = _overdue?.Fill > 0 ? _overdue : null;
        _current = _overdue ?? Fullest();
        foreach (var channel in _channels.Values)
        {
            channel.PassedOver = channel == _current || channel.Fill == 0 ? 0 : channel.PassedOver + 1;
            _overdue ??= channel.PassedOver > Patience ? channel : null;
        }

        _current?.RunOnce();
        return _current is not null;
    }

    /// <summary>The channel of a filter that a family of models brings itself.</summary>
    internal LaneChannel ChannelFor(string identity, Func<ILaneFilter> create) =>
        _channels.TryGetValue(identity, out var channel) ? channel : _channels[identity] = new(create());

    /// <summary>Completes once the waiting passes no longer fill the lanes.</summary>
    internal Task RoomAsync() => IsFull ? (_room ??= new()).Task : Task.CompletedTask;

    /// <summary>
    /// Stays with a shape while it fills the lanes, for the sake of the cache; otherwise takes the one that fills them best.
    /// </summary>
    private LaneChannel? Fullest()
    {
        if (_current?.IsFull == true)
        {
            return _current;
        }

        LaneChannel? fullest = null;
        foreach (var channel in _channels.Values)
        {
            if (channel.IsFull)
            {
                return channel;
            }

            fullest = channel.Fill > (fullest?.Fill ?? 0) ? channel : fullest;
        }

        return fullest;
    }

    /// <summary>Keeps every continuation on the scheduler's thread, whatever context the caller has.</summary>
    private sealed class OwnThread : SynchronizationContext
    {
        private readonly Queue<(SendOrPostCallback Callback, object? State)> _posted = new();

        public override void Post(SendOrPostCallback d, object? state) => _posted.Enqueue((d, state));

        public Scope Enter()
        {
            var scope = new Scope(this, Current);
            SetSynchronizationContext(this);
            return scope;
        }

        internal readonly struct Scope(OwnThread context, SynchronizationContext? previous) : IDisposable
        {
            public void Dispose()
            {
                while (context._posted.TryDequeue(out var posted))
                {
                    posted.Callback(posted.State);
                }

                SetSynchronizationContext(previous);
            }
        }
    }
}
