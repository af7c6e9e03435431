using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Client.Studies;

/// <summary>A model's keys, each from the first of some tables that has it.</summary>
internal sealed class TomlSettings(TomlSection[] lineage) : ISettingSource
{
    public bool Has(string key) => Owner(key).Has(key);

    public bool IsText(string key) => Owner(key).IsText(key);

    public bool Flag(string key) => Owner(key).Flag(key)!.Value;

    public string Text(string key) => Owner(key).Text(key)!;

    public string Word(string key, params string[] choices) => Owner(key).Word(key, choices)!;

    public T Choice<T>(string key)
        where T : struct, Enum => Owner(key).Choice<T>(key)!.Value;

    public int Integer(string key, int least, int most) => Owner(key).Integer(key, least, most)!.Value;

    public double Number(string key, double least, double most) => Owner(key).Number(key, least, most)!.Value;

    public double[] Numbers(string key, double least, double most) => Owner(key).Numbers(key, least, most)!;

    public MaturityList Maturities(string key) => ModelReader.Maturities(Owner(key), key)!;

    public Exception Fault(string key, string cause) => Owner(key).Fault(key, cause);

    private TomlSection Owner(string key) => Array.Find(lineage, section => section.Has(key)) ?? lineage[0];
}
