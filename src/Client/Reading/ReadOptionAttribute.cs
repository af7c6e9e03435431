namespace Grid.Client.Reading;

/// <summary>What a user writes for an option, and so the type of its property.</summary>
internal enum OptionForm
{
    Flag,

    /// <summary>A value of the property's enum.</summary>
    Choice,
    Integer,
    Month,
    MonthOrDay,
    Text,
    Texts,
    Numbers,

    /// <summary>Three texts: the headings of the dates, the maturities and the yields.</summary>
    Headings,

    /// <summary>Rules for maturities. Those of a command line go before a study's, and do not replace them.</summary>
    Rules,
}

/// <summary>
/// Makes a property of <see cref="ReadOptions"/> or <see cref="YieldSelection"/> an option. Its flag, its key under [yields],
/// its line in a new study and its place in a run's record all follow from this.
/// </summary>
/// <param name="key">With hyphens for underscores it is the flag.</param>
/// <param name="comment">What <c>grid init</c> writes beside it.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ReadOptionAttribute(string key, OptionForm form, string help, string comment) : Attribute
{
    public string Key => key;

    public OptionForm Form => form;

    public string Help => help;

    public string Comment => comment;

    /// <summary>What the help shows for a text or a list.</summary>
    public string Sample { get; init; } = "";

    public int Least { get; init; }

    public int Most { get; init; }

    /// <summary>Whether it also holds for files of macro series and of forecasts.</summary>
    public bool OfAnyFile { get; init; }
}
