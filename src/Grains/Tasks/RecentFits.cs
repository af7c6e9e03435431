using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Estimation;

namespace Grid.Grains.Tasks;

/// <summary>The fits that a silo has lately made or read. An anchor starts eleven other fits, and is too large to unpack for each.</summary>
internal sealed class RecentFits(IResultStore store)
{
    /// <summary>In numbers of a fit, about 30 MB.</summary>
    private const int Capacity = 4_000_000;

    private readonly Dictionary<string, ModelFit> _fits = [];
    private readonly Queue<string> _oldestFirst = new();
    private int _size;

    public void Add(string key, ModelFit fit)
    {
        lock (_fits)
        {
            if (_fits.TryAdd(key, fit))
            {
                _oldestFirst.Enqueue(key);
                _size += SizeOf(fit);
            }

            while (_size > Capacity && _fits.Remove(_oldestFirst.Dequeue(), out var dropped))
            {
                _size -= SizeOf(dropped);
            }
        }
    }

    /// <summary>A fit that must be stored.</summary>
    public async Task<ModelFit> GetAsync(string key)
    {
        lock (_fits)
        {
            if (_fits.TryGetValue(key, out var known))
            {
                return known;
            }
        }

        var fit = (await store.ReadAsync<FitResult>(key))[0].Fit;
        Add(key, fit);
        return fit;
    }

    private static int SizeOf(ModelFit fit) =>
        500
        + fit.Summits.Sum(summit => summit.InverseCurvature.Length)
        + fit.Outlooks.Sum(outlook => 20 + 3 * (outlook?.Transition.Length ?? 0));
}
