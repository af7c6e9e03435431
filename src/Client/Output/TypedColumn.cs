using Grid.Numerics.Panels;

namespace Grid.Client.Output;

/// <summary>Turns a column's cells into JSON values and learns their type, so that no program needs a list of the columns.</summary>
internal sealed class TypedColumn
{
    private Kinds _seen;

    [Flags]
    private enum Kinds
    {
        None = 0,
        Integer = 1,
        Number = 2,
        Month = 4,
        Date = 8,
        Text = 16,
    }

    /// <summary>Of the cells so far. A column without any value counts as one of missing numbers.</summary>
    public string Type =>
        _seen switch
        {
            Kinds.Integer => "integer",
            Kinds.None or Kinds.Number or (Kinds.Number | Kinds.Integer) => "number",
            Kinds.Month => "month",
            Kinds.Date => "date",
            Kinds.Text => "text",
            _ => "mixed",
        };

    /// <summary>Null where JSON has it.</summary>
    public object? Take(object? cell)
    {
        (Kinds Kind, object? Value) taken = cell switch
        {
            null => (Kinds.None, null),
            int or long => (Kinds.Integer, cell),
            double number => (Kinds.Number, double.IsFinite(number) ? cell : null),
            Rounded rounded => (Kinds.Number, Take(rounded.Value)),
            Month => (Kinds.Month, Listing.Display(cell)),
            DateOnly => (Kinds.Date, Listing.Display(cell)),
            _ => (Kinds.Text, Listing.Display(cell)),
        };
        _seen |= taken.Kind;
        return taken.Value;
    }
}
