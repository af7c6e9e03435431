using System.Globalization;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Models;

/// <summary>The values of a family's own settings that are not at their defaults, as text by study key.</summary>
public sealed record SettingValues(SortedDictionary<string, string> Texts)
{
    public bool Equals(SettingValues? other) => other is not null && Texts.SequenceEqual(other.Texts);

    public override int GetHashCode() => Texts.Count;
}

/// <summary>Declares a setting that belongs to one family. It lives in <see cref="ModelSpec.Own"/>, and is part of the fit's key.</summary>
internal static class OwnSetting
{
    public static Setting<double> Number(string key, double usual, double least, double most) =>
        Of(key, usual, (source, _) => source.Number(key, least, most), ParseNumber);

    /// <summary>Null unless it is given.</summary>
    public static Setting<double?> Number(string key, double least, double most, bool ofOwnData = false) =>
        Of<double?>(key, null, (source, _) => source.Number(key, least, most), text => ParseNumber(text), ofOwnData);

    public static Setting<int> Integer(string key, int usual, int least, int most) =>
        Of(key, usual, (source, _) => source.Integer(key, least, most), text => int.Parse(text, CultureInfo.InvariantCulture));

    public static Setting<bool> Flag(string key, bool usual = false) => Of(key, usual, (source, _) => source.Flag(key), bool.Parse);

    public static Setting<T> Choice<T>(string key)
        where T : struct, Enum => Of(key, default, (source, _) => source.Choice<T>(key), Enum.Parse<T>);

    public static Setting<string?> Text(string key, bool ofOwnData = false) =>
        Of<string?>(key, null, (source, _) => source.Text(key), text => text, ofOwnData);

    public static Setting<Month?> Month(string key, bool ofOwnData = false) =>
        Of<Month?>(
            key,
            null,
            (source, _) => ParseMonth(source.Text(key)) ?? throw source.Fault(key, $"'{key}' must be a month such as \"1984-12\"."),
            ParseMonth,
            ofOwnData
        );

    public static Setting<MaturityList?> Maturities(string key) =>
        Of<MaturityList?>(
            key,
            null,
            (source, _) => source.Maturities(key),
            text => new([.. text.Split(',').Select(ParseNumber)]),
            ofOwnData: true
        );

    private static double ParseNumber(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Month? ParseMonth(string text) => Panels.Month.TryParse(text, out var month) ? month : null;

    private static Setting<T> Of<T>(
        string key,
        T usual,
        Func<ISettingSource, string, T> read,
        Func<string, T> parse,
        bool ofOwnData = false
    )
    {
        string? Stored(ModelSpec spec) => spec.Own?.Texts.GetValueOrDefault(key);
        return new(key, read, spec => Stored(spec) is { } text ? parse(text) : usual, Store)
        {
            OfOwnData = ofOwnData,
            FitShare = spec => Stored(spec) is { } text ? $"{key}={text}" : null,
        };

        ModelSpec Store(ModelSpec spec, T value)
        {
            var texts = new SortedDictionary<string, string>(spec.Own?.Texts ?? []);
            texts.Remove(key);
            if (!EqualityComparer<T>.Default.Equals(value, usual))
            {
                texts[key] = Convert.ToString(value, CultureInfo.InvariantCulture)!;
            }

            return spec with { Own = texts.Count == 0 ? null : new(texts) };
        }
    }
}
