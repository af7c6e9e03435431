using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Reading;
using Grid.Grains.Contracts;
using Grid.Numerics.Joint;

namespace Grid.Client.Commands;

/// <summary>The options that ask for something made of yields, or for the probability of an event.</summary>
internal sealed class QuantityOptions
{
    private readonly Option<string[]> _of = new("--of")
    {
        Description = "A sum of yields such as \"10Y - 2Y\", a forward rate such as 5Y5Y, a par yield such as \"par(10Y)\", "
            + "or the mean of one up to the horizon, as in \"mean(3M)\". Repeat it for more.",
        HelpName = "EXPRESSION",
    };

    private readonly Option<double?> _below = OptionKinds.Number("--below", "The probability of an outcome below X percent.");
    private readonly Option<double?> _above = OptionKinds.Number("--above", "The probability of an outcome above X percent.");

    public QuantityOptions(Command command) => Array.ForEach<Option>([_of, _below, _above], command.Options.Add);

    public Threshold? Threshold(Invocation call) =>
        (call.Get(_below), call.Get(_above)) switch
        {
            (null, null) => null,
            ({ } value, null) => new(value, Above: false),
            (null, { } value) => new(value, Above: true),
            _ => throw new RefusedException("Give either --below or --above."),
        };

    /// <summary>Refuses a bad expression, and needs no data for that.</summary>
    public Quantity[] Quantities(Invocation call)
    {
        var (texts, threshold) = (call.Get(_of) ?? [], Threshold(call));
        if (texts.Length > Limits.Quantities)
        {
            throw new RefusedException($"--of is given more than the limit of {Limits.Quantities} times.");
        }

        var quantities = Array.ConvertAll(texts, text => QuantityText.Parse(text, cause => new RefusedException($"--of: {cause}")));
        return threshold is not null && Array.Find(quantities, quantity => quantity.Threshold is not null) is { } twice
            ? throw new RefusedException($"--of {twice.Name} has a threshold of its own, so leave out --below and --above.")
            : [.. quantities.Select(own => own with { Threshold = own.Threshold ?? threshold }).DistinctBy(QuantityNotes.Title)];
    }

    /// <summary>The same, but refused if a study's data cannot give them.</summary>
    public Quantity[] Quantities(Invocation call, RunDefinition definition) =>
        Array.ConvertAll(Quantities(call), quantity =>
            QuantityNotes.Fault(quantity, definition) is { } fault ? throw new RefusedException(fault) : quantity
        );
}
