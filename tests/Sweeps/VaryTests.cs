using CsCheck;
using Grid.Client.Reading.Cells;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Studies;

namespace Grid.Tests.Sweeps;

public sealed class VaryTests
{
    private const string Model = "[[model]]\nname = 'NS'\nestimator = 'two-step'\n";

    [Theory]
    [InlineData("vary = { decay = [0.03, 0.06], window = [60, 120] }")]
    [InlineData("vary = { decay = '0.03..0.06/0.03', window = ['60..120/60', 60.0] }")]
    [InlineData("vary.decay = [0.03, 0.06]\nvary.window = [60, 120]")]
    [InlineData("window = 90\n[model.vary]\ndecay = [0.03, 0.06]\nwindow = [60, 120]")]
    [InlineData("vary = [{ decay = 0.03, window = [60, 120] }, { decay = 0.06, window = [60, 120] }]")]
    [InlineData("vary = { decay = [0.5], window = [60, 120] }", "model.NS.vary.decay=0.03,0.06")]
    [InlineData("", "model.NS.vary.decay=0.03,0.06", "model.NS.vary.window=60..120/60")]
    [InlineData("vary = { dynamics = ['ar', 'var'] }", "model.NS.vary={ decay = [0.03, 0.06], window = [60, 120] }")]
    [InlineData("vary = { dynamics = ['var'], decay = [0.03, 0.06], window = 1 }", "model.NS.dynamics=ar", "model.*.vary.window=60,120")]
    public void Every_spelling_gives_the_models_that_one_would_write_by_hand(string keys, params string[] settings)
    {
        (double Decay, int Window)[] pairs = [(0.03, 60), (0.03, 120), (0.06, 60), (0.06, 120)];
        var expected = pairs.Select(pair => new NamedModel(
            $"NS/decay={pair.Decay}/window={pair.Window}",
            Samples.Model($"estimator = 'two-step', decay = {pair.Decay}, window = {pair.Window}")
        ));
        Assert.Equal(expected, Read(keys, settings).Models);
    }

    [Fact]
    public void Default_leaves_a_key_alone_and_a_list_is_one_value()
    {
        var study = Read(
            "window = 90\nvary = { window = [60, 'default'], maturities = [['12..48/12']] }\n[[model]]\nname = 'B'\nlike = 'NS'"
        );
        Assert.Equal([60, 90, 90], study.Models.Select(model => model.Spec.Window));
        Assert.Equal([12, 24, 36, 48], study.Models[1].Spec.Maturities!.Months);
        Assert.Equal(["60", "12..48/12"], study.Sweeps.Single().Variants[0].Values);
    }

    [Fact]
    public void Impossible_variants_are_counted_and_a_combination_takes_the_others()
    {
        var study = Read(
            "vary = { estimator = ['one-step', 'two-step'], burn_in = [0, 6] }\n[[combination]]\nname = 'ALL'\nmembers = ['ns']"
        );
        Assert.Equal((3, 1), (study.Models.Length, study.Sweeps[0].LeftOut));
        Assert.Contains("burn_in", study.Sweeps[0].Cause);
        Assert.Equal(study.Sweeps[0].Names(), study.Combinations[0].Members);
    }

    [Theory]
    [InlineData("vary = 3", "line 4: 'vary' must give keys")]
    [InlineData("vary = {}", "line 4: 'vary' must give keys")]
    [InlineData("vary = { windw = [60] }", "Did you mean 'window'?")]
    [InlineData("vary = { window = [] }", "at least one value")]
    [InlineData("[model.vary]\nwindow = [60]\ndecay = [0.03, 50]", "line 6: 'decay' must be a number")]
    [InlineData("vary = { decay = '0.06..0.03/0.01' }", "not a rising range")]
    [InlineData("vary = { decay = '0.03..0.06' }", "not a rising range")]
    [InlineData("vary = { window = '1..3000', burn_in = '1..3000', kappa = '1..3000' }", "27,000,000,000 variants")]
    [InlineData("vary = { burn_in = [3, 6] }", "model 'NS' cannot work")]
    [InlineData("vary = { maturities = [3, 24, 120] }", "a list of lists")]
    [InlineData("vary = { burn_in = [0, 6] }\n[[combination]]\nname = 'C'\nmembers = ['NS']", "Only one variant of NS can work")]
    [InlineData("vary = { file = ['a.csv'] }", "cannot vary")]
    [InlineData("vary = { window = [60] }\n[[model]]\nname = 'ns'", "used twice")]
    public void A_mistake_is_refused_with_its_cause(string keys, string cause) =>
        Assert.Contains(cause, Assert.Throws<RefusedException>(() => Read(keys)).Message);

    [Fact]
    public void A_range_gives_the_numbers_that_one_would_type() =>
        Gen.Select(Gen.Int[-500, 500], Gen.Int[1, 50], Gen.Int[0, 40]).Holds(drawn =>
        {
            var (first, step, steps) = drawn;
            var text = $"{first / 1000m}..{(first + steps * step) / 1000m}/{step / 1000m}";
            Assert.Equal(Enumerable.Range(0, steps + 1).Select(k => (first + k * step) / 1000.0), NumberRange.ParseDecimal(text, 41));
        }, cases: 200);

    private static Study Read(string keys, params string[] settings) =>
        StudyReader.Read("s", "s.toml", "", Model + keys, Array.ConvertAll(settings, KeySetting.Parse)).Study;
}
