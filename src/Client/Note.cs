namespace Grid.Client;

/// <summary>
/// A sentence beside the results. People get all of them alike. A program raises each as a warning unless it is routine,
/// so a sentence that nobody has classed is never lost.
/// </summary>
internal readonly record struct Note(string Text, bool IsWarning = true)
{
    public static implicit operator Note(string text) => new(text);

    /// <summary>One that says how to read a result or what was done, and casts no doubt on it.</summary>
    public static Note Routine(string text) => new(text, IsWarning: false);

    public Note After(string subject) => this with { Text = $"{subject}: {Text}" };

    public override string ToString() => Text;
}
