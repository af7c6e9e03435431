using System.Collections.Immutable;
using Grid.Client;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Combinations;
using Grid.Numerics.Families;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;
using Grid.Numerics.Studies;

namespace Grid.Tests.Laws;

/// <summary>A key's place in a study.</summary>
/// <param name="Table">Empty at the top of the study.</param>
/// <param name="Name">Of a model or combination, and otherwise empty.</param>
internal sealed record StudyKey(string Table, string Name, string Key)
{
    /// <summary>As <c>--set</c> spells it.</summary>
    public override string ToString() => string.Join('.', new[] { Table, Name, Key }.Where(part => part.Length > 0));
}

/// <summary>
/// A study whose keys are drawn from those that the product declares. Families, their settings and the reading options draw from their
/// declarations. Any other new key stops every law until <see cref="ValueOf"/> knows it.
/// </summary>
/// <param name="Values">As TOML.</param>
internal sealed record RandomStudy(YieldPanel Yields, ImmutableList<(StudyKey Key, string Value)> Values)
{
    /// <summary>They name tables or files, or give a study's frame, which <see cref="Frame"/> sets.</summary>
    private static readonly string[] Framing =
    [
        "name", "files", "file", "simulate", "published", "yields", "macro", "forecast_files", "tests", "bootstrap", "model", "combination",
    ];

    public string Text =>
        string.Concat(
            from entry in Values
            group entry by (entry.Key.Table, entry.Key.Name) into table
            orderby table.Key.Table.Length > 0
            let heading = table.Key switch
            {
                ("", _) => "",
                (var name, "") => $"[{name}]\n",
                var (kind, name) => $"[[{kind}]]\nname = \"{name}\"\n",
            }
            select heading + string.Concat(table.Where(line => line.Key.Key != "name").Select(line => $"{line.Key.Key} = {line.Value}\n"))
        );

    public Study Study => StudyReader.Read("study", "study.toml", "", Text).Study;

    /// <summary>Every key that this study could have.</summary>
    public StudyKey[] Keys =>
        [
            .. KeysOf("", "", StudyReader.Keys),
            .. KeysOf("yields", "", DataKeys.YieldKeys),
            .. KeysOf("macro", "", DataKeys.MacroKeys.Except(DrawnValues.ReadingKeys)),
            .. KeysOf("tests", "", TestKeys.Keys),
            .. KeysOf("bootstrap", "", StudyReader.BootstrapKeys),
            .. Names("model").SelectMany(name => KeysOf("model", name, ModelReader.Keys).Append(new("model", name, "file"))),
            .. Names("combination").SelectMany(name => KeysOf("combination", name, CombinationReader.Keys)),
        ];

    /// <summary>With no model yet.</summary>
    public static RandomStudy Frame(YieldPanel yields, Month firstOrigin) =>
        new RandomStudy(yields, [])
            .With(new("", "", "first_origin"), firstOrigin)
            .With(new("yields", "", "files"), UntidyData.YieldsFile)
            .With(new("yields", "", "units"), "percent")
            .With(new("macro", "", "file"), UntidyData.MacroFile);

    public static StudyKey Day { get; } = new("yields", "", "day");

    public static RandomStudy Draw(Random random, UntidyData data)
    {
        var yields = data.Yields;
        var study = Frame(yields, yields.First + random.Next(39, 48)).With(new("", "", "horizons"), Horizons(random));
        study = study.WithDrawn(random, [data.Days.Length > 0 ? Day : new("yields", "", "quotes")], random.Next(2));

        // The bootstrap needs a plain DNS as its benchmark, and a second one can take its place.
        var isBootstrapped = yields.Maturities.Length > 4 && random.Chance(0.5);
        if (isBootstrapped)
        {
            study = study.WithModel("NULL").WithModel("ROLL").With(new("model", "ROLL", "window"), 30);
            study = study.With(new("bootstrap", "", "replications"), 3);
        }

        foreach (var name in new[] { "A", "B", "C" }.Take(isBootstrapped ? 2 : 3))
        {
            study = study.WithDrawnModel(random, name);
        }

        study = study.WithDrawn(random, [new("model", "B", TomlSection.Vary)], random.Chance(0.3) ? 1 : 0);
        study = study.With(new("combination", "MIX", "members"), random.Some(study.Names("model"), random.Next(2, 5)));
        study = study.WithDrawn(random, [new("combination", "MIX", "weights"), new("", "", "bands")], 2);
        study = study.WithDrawn(random, Array.FindAll(study.Keys, key => key.Table == "combination"), 2);
        return study.WithDrawn(random, Array.FindAll(study.Keys, key => key.Name.Length == 0), random.Next(2, 9));
    }

    public string[] Names(string table) => [.. Values.Where(entry => entry.Key.Table == table).Select(entry => entry.Key.Name).Distinct()];

    public string? ValueAt(StudyKey key) => Values.Find(entry => entry.Key == key).Value;

    public RandomStudy With(StudyKey key, object value) => WithToml(key, DrawnValues.Toml(value));

    public RandomStudy WithModel(string name) => With(new("model", name, "name"), name);

    public RandomStudy Without(StudyKey key) => this with { Values = Values.RemoveAll(entry => entry.Key == key) };

    /// <summary>With new values for some of these keys, but for those that the reader refuses or that make a model too slow.</summary>
    public RandomStudy WithDrawn(Random random, IEnumerable<StudyKey> keys, int tries)
    {
        var study = this;
        foreach (var key in random.Some(keys, tries))
        {
            var changed = study.WithToml(key, study.ValueOf(key, random));
            study = changed.IsReadable(mostCost: random.Chance(0.2) ? 25 : 3) ? changed : study;
        }

        return study;
    }

    private static IEnumerable<StudyKey> KeysOf(string table, string name, IEnumerable<string> keys) =>
        keys.Except(Framing).Select(key => new StudyKey(table, name, key));

    private static int[] Horizons(Random random) => random.Some([1, 2, 3, 6], random.Next(1, 3));

    private RandomStudy WithToml(StudyKey key, string value)
    {
        var at = Values.FindIndex(entry => entry.Key == key);
        return this with { Values = at >= 0 ? Values.SetItem(at, (key, value)) : Values.Add((key, value)) };
    }

    /// <summary>A few keys choose its family, and more of that family's own follow.</summary>
    private RandomStudy WithDrawnModel(Random random, string name)
    {
        StudyKey Own(string key) => new("model", name, key);
        string[] choosing = [SpecReader.FamilyKey, SpecReader.FamilyKey, "curve", "curve", "estimator", "forecasts", "file"];
        var study = WithModel(name).WithDrawn(random, choosing.Select(Own), 1);
        var family = ModelFamilies.Of(study.Study.Models[^1].Spec);
        study = study.WithDrawn(random, family.Settings.Select(setting => Own(setting.Key)), random.Next(5));
        return study.WithDrawn(random, ModelSettings.General.Select(setting => Own(setting.Key)), random.Next(2));
    }

    private bool IsReadable(double mostCost)
    {
        try
        {
            return Study.Models.All(model => model.Spec.RelativeCost() <= mostCost);
        }
        catch (RefusedException)
        {
            return false;
        }
    }

    private string ValueOf(StudyKey place, Random random)
    {
        var declared = new DrawnValues(random, Yields);
        if (place.Table == "yields")
        {
            return declared.ForReading(place.Key);
        }

        var isSetting = place.Table is "" or "model" || place.Key is "bands" or "floor";
        if (isSetting && SpecReader.Settings.Where(setting => setting.Key == place.Key).ToArray() is [_, ..] settings)
        {
            return declared.For(random.Pick(settings));
        }

        if (place.Key == TomlSection.Vary)
        {
            var setting = random.Pick([ModelSettings.Window, ModelSettings.Bands, ModelSettings.Floor, (Setting)ModelSettings.Decay]);
            return $"{{ {setting.Key} = [{declared.For(setting)}, {declared.For(setting)}, 'default'] }}";
        }

        string[] models = Names("model"), all = [.. models, .. Names("combination")];
        return DrawnValues.Toml(
            place.Key switch
            {
                SpecReader.FamilyKey => random.Pick(SpecReader.FamilyNames),
                "like" or "benchmark" => random.Pick(models),
                "recommended" => random.Pick(all),
                "leave_out" => random.Some(all, 1),
                "members" => random.Some(models, random.Next(2, 5)),
                "quantities" => new[] { Quantities.Draw(random, Yields.Maturities) },
                "title" => $"Study {random.Next(100)}",
                "horizons" => Horizons(random),
                "first_origin" or "first_target" => Yields.First + random.Next(39, 50),
                "subsamples" => new[] { new Period(Yields.Last - random.Next(4, 12), Yields.Last) },
                "evaluate" => declared.SomeMaturities(),
                "look_ahead" => random.Some(LookAhead.All, random.Next(1, 4)),
                "unlagged" or "exclude" => new[] { $"X{random.Next(6)}" },
                "marks" => random.Pick(Words.All<AccuracyTest>()),
                "kernel" => random.Pick(Words.All<Kernel>()),
                "transformation" => random.Pick(Words.All<Transformation>()),
                "weights" => random.Pick(Words.All<Weighting>()),
                "by" => random.Pick(Words.All<WeightsBy>()),
                "replace_outliers" or "small_sample" or "learning" => random.Chance(0.5),
                "confidence_set" or "variation" => random.Pick([0.1, 0.25, 0.5]),
                "seed" or "release_lag" or "bridge" or "block" or "lags" or "replications" or "window" or "warm_up" => random.Next(1, 5),
                _ => throw new InvalidOperationException($"The laws need values to draw for the key {place}."),
            }
        );
    }
}
