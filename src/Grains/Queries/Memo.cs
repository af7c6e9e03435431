namespace Grid.Grains.Queries;

/// <summary>Answers that are each worked out once, on the thread pool, however many ask at a time. A failure is not kept.</summary>
internal sealed class Memo
{
    private readonly Dictionary<(Type, object?), Task> _answers = [];

    /// <param name="question">Tells the answers of one type apart, by its value.</param>
    public Task<T> GetAsync<T>(object? question, Func<Task<T>> work)
    {
        lock (_answers)
        {
            if (_answers.GetValueOrDefault((typeof(T), question)) is not Task<T> { IsFaulted: false, IsCanceled: false } answer)
            {
                _answers[(typeof(T), question)] = answer = Task.Run(work);
            }

            return answer;
        }
    }
}
