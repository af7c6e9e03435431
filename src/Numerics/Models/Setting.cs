using Grid.Numerics.Panels;

namespace Grid.Numerics.Models;

/// <summary>The keys that a study gives one model. Asking for a key that is there gives its value, or refuses it.</summary>
internal interface ISettingSource
{
    bool Has(string key);

    bool IsText(string key);

    bool Flag(string key);

    string Text(string key);

    string Word(string key, params string[] choices);

    T Choice<T>(string key)
        where T : struct, Enum;

    int Integer(string key, int least, int most);

    double Number(string key, double least, double most);

    double[] Numbers(string key, double least, double most);

    MaturityList Maturities(string key);

    Exception Fault(string key, string cause);
}

/// <summary>One key of a [[model]] table: its type, its default, and its share of the keys of results.</summary>
internal abstract class Setting(string key)
{
    public string Key => key;

    /// <summary>Whether the same key at the top of a study sets it for every model that takes it.</summary>
    public bool FromStudy { get; init; }

    /// <summary>Whether it speaks of a study's own data, and so is dropped when a bundled study runs on other yields.</summary>
    public bool OfOwnData { get; init; }

    /// <summary>
    /// Its words in the key of a fit. A part that is absent adds none, so keys stay the same when the product gains parts.
    /// </summary>
    public Func<ModelSpec, string?> FitShare { get; init; } = _ => null;

    /// <summary>Its words in the key of a forecast, for a setting that leaves the fit alone.</summary>
    public Func<ModelSpec, string?> ForecastShare { get; init; } = _ => null;

    /// <summary>Its value in a model that sets nothing.</summary>
    public abstract object? Default { get; }

    public abstract bool IsDefault(ModelSpec spec);

    public abstract ModelSpec Reset(ModelSpec spec);

    /// <summary>The model with the source's value, which must be there.</summary>
    public abstract ModelSpec Read(ISettingSource source, ModelSpec spec);

    /// <summary>The model with the value that its other settings imply, for a source that has none.</summary>
    public abstract ModelSpec Imply(ISettingSource source, ModelSpec spec);
}

/// <param name="read">Its type and range.</param>
internal sealed class Setting<T>(
    string key,
    Func<ISettingSource, string, T> read,
    Func<ModelSpec, T> get,
    Func<ModelSpec, T, ModelSpec> set
) : Setting(key)
{
    /// <summary>Null if the default does not depend on other settings.</summary>
    public Func<ModelSpec, ISettingSource, T>? Implied { get; init; }

    public override object? Default => get(new());

    public T Of(ModelSpec spec) => get(spec);

    public ModelSpec With(ModelSpec spec, T value) => set(spec, value);

    public override bool IsDefault(ModelSpec spec) => EqualityComparer<T>.Default.Equals(get(spec), get(new()));

    public override ModelSpec Reset(ModelSpec spec) => set(spec, get(new()));

    public override ModelSpec Read(ISettingSource source, ModelSpec spec) => set(spec, read(source, Key));

    public override ModelSpec Imply(ISettingSource source, ModelSpec spec) => Implied is null ? spec : set(spec, Implied(spec, source));
}
