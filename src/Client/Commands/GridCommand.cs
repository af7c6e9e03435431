using System.CommandLine;

namespace Grid.Client.Commands;

/// <summary>A command with an example in its help.</summary>
internal abstract class GridCommand(string name, string purpose, params string[] examples)
    : Command(name, $"{purpose}\n{string.Join('\n', examples.Select(example => $"  e.g. grid {example}"))}")
{
    public void Bind(CommonOptions common) => SetAction((parsed, cancellation) => ExecuteAsync(new(common, parsed, cancellation)));

    protected abstract Task<int> ExecuteAsync(Invocation call);

    protected Option<T> Add<T>(Option<T> option)
    {
        Options.Add(option);
        return option;
    }

    protected Argument<T> Add<T>(Argument<T> argument)
    {
        Arguments.Add(argument);
        return argument;
    }
}
