using System.Collections.Concurrent;
using Grid.Grains.Storage;
using Grid.Numerics.Evaluation;

namespace Grid.Grains.Queries;

/// <summary>
/// Answers that a run leaves in the store, which spare later queries the reading and folding of its forecasts.
/// Their keys name the very build that worked them out, so another build finds none and works out its own.
/// </summary>
internal sealed class KeptAnswers(string manifestKey, IResultStore store)
{
    private static readonly string Build = $"{typeof(Accuracy).Module.ModuleVersionId} {typeof(KeptAnswers).Module.ModuleVersionId}";

    private readonly Memo _memo = new();
    private readonly ConcurrentDictionary<string, Func<byte[]>> _fresh = [];

    /// <param name="question">Spells out all that the answer depends on, other than the run.</param>
    public Task<T> GetAsync<T>(string question, Func<Task<T>> work) =>
        _memo.GetAsync(question, async () =>
        {
            var key = Payload.Key($"{Build} {manifestKey} {question}");
            if ((await store.GetAsync([key])).TryGetValue(key, out var payload))
            {
                return Payload.Unpack<T>(payload);
            }

            var answer = await work();
            _fresh[key] = () => Payload.Pack(answer);
            return answer;
        });

    /// <summary>Stores the answers worked out so far, to be removed with the run.</summary>
    public async Task KeepAsync(string run)
    {
        var fresh = _fresh.ToArray();
        if (fresh.Length > 0 && await store.ClaimAsync(run, Array.ConvertAll(fresh, answer => answer.Key)))
        {
            await Task.WhenAll(fresh.Select(answer => store.PutAsync(new(answer.Key, answer.Value()))));
        }
    }
}
