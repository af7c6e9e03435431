using System.Globalization;
using Grid.Client;
using Grid.Client.Reading;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Tests.Laws;

/// <summary>Draws a value for a model's setting or a reading option from its declaration, as TOML.</summary>
internal sealed class DrawnValues(Random random, YieldPanel yields) : ISettingSource
{
    private string _drawn = "";
    private bool _wantsMonth;

    public static string[] ReadingKeys => [.. ReadOption.All.Select(option => option.Key)];

    public static string Toml(object value) =>
        value switch
        {
            bool flag => flag ? "true" : "false",
            string or Month or Period => $"\"{value}\"",
            Array items => $"[{string.Join(", ", items.Cast<object>().Select(Toml))}]",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    public string For(Setting setting)
    {
        _wantsMonth = setting.GetType().GenericTypeArguments[0] == typeof(Month?);
        setting.Read(this, new());
        return _drawn;
    }

    public string ForReading(string key)
    {
        var option = ReadOption.All.First(option => option.Key == key);
        return Toml(
            option.Form switch
            {
                OptionForm.Flag => true,
                OptionForm.Choice => random.Pick(option.Choices),
                OptionForm.Integer => Integer(key, option.Declared.Least, option.Declared.Most),
                OptionForm.Month => yields.First + random.Next(4),
                OptionForm.MonthOrDay => $"{yields.Last - random.Next(4)}{(random.Chance(0.5) ? "" : $"-{random.Next(1, 29):D2}")}",
                OptionForm.Numbers => SomeMaturities(),
                OptionForm.Rules => new[] { $"{yields.Maturities[^1]}M=30Y" },
                OptionForm.Texts => Array.ConvertAll(SomeMaturities(), maturity => $"{maturity}M"),
                _ => option.Declared.Sample.Split(','),
            }
        );
    }

    public double[] SomeMaturities() => [.. random.Some(yields.Maturities, Math.Max(1, yields.Maturities.Length - random.Next(5))).Order()];

    public bool Has(string key) => true;

    public bool IsText(string key) => random.Chance(0.6);

    public bool Flag(string key) => Drawn(true);

    public string Text(string key) =>
        Drawn(
            _wantsMonth ? (yields.First + random.Next(yields.Months)).ToString()
            : key == ModelSettings.File.Key ? UntidyData.ForecastsFile
            : UntidyData.Rate
        );

    public string Word(string key, params string[] choices) => Drawn(random.Pick(choices));

    public T Choice<T>(string key)
        where T : struct, Enum => Words.Parse<T>(Word(key, Words.All<T>()))!.Value;

    /// <summary>Near the least, where a short sample can bear it.</summary>
    public int Integer(string key, int least, int most) => Drawn(least + random.Next(Math.Min(most - least, most > 20 ? 27 : 3) + 1));

    /// <summary>Among the yields if it may be negative, and otherwise evenly on a logarithmic scale.</summary>
    public double Number(string key, double least, double most)
    {
        var (low, high) = (Math.Log(Math.Max(least, 0.01)), Math.Log(Math.Min(most, 12)));
        var number = least < 0 ? random.Pick([-0.5, 0, 0.5, 4]) : Math.Round(Math.Exp(double.Lerp(low, high, random.NextDouble())), 3);
        return Drawn(Math.Clamp(number, least, most));
    }

    public double[] Numbers(string key, double least, double most) =>
        Drawn<double[]>([.. new[] { Number(key, least, most), Number(key, least, most) }.Order()]);

    public MaturityList Maturities(string key) => new(Drawn(SomeMaturities()));

    public Exception Fault(string key, string cause) => new InvalidOperationException($"No value can be drawn for {key}: {cause}");

    private T Drawn<T>(T value)
        where T : notnull
    {
        _drawn = Toml(value);
        return value;
    }
}
