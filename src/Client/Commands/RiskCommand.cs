using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Reading;
using Grid.Grains.Contracts;

namespace Grid.Client.Commands;

/// <summary>Prices bonds or cash flows on a forecast's joint law. Like <see cref="ForecastCommand"/>, it stores nothing.</summary>
internal sealed class RiskCommand : GridCommand
{
    private const double DefaultLevel = 99;

    private static readonly int[] DefaultHorizons = [1, 6, 12];

    private readonly Option<string?> _holdings;
    private readonly Option<string?> _model;
    private readonly Option<double[]> _horizons;
    private readonly Option<double[]> _levels;
    private readonly Option<int?> _coupons;
    private readonly Option<string?> _given;
    private readonly StudyOptions _study;

    public RiskCommand()
        : base(
            "risk",
            "Give a portfolio's value, duration, expected return, value at risk and expected shortfall, with their record.",
            "risk study.toml --holdings bonds.csv",
            "risk study.toml --holdings bonds.csv --horizon 3 --levels 95,99 --given path.csv"
        )
    {
        _holdings = Add(OptionKinds.Text("--holdings", "FILE", "Bonds (maturity, coupon, amount) or cash flows (maturity, amount)."));
        _model = Add(OptionKinds.OneModel());
        _horizons = Add(OptionKinds.Numbers("--horizon", "H,...", 1, Limits.LongestHorizon, "Months ahead. [default: 1,6,12]"));
        _levels = Add(OptionKinds.Numbers("--levels", "95,99", 50, 99.9, $"Of the value at risk, in percent. [default: {DefaultLevel}]"));
        _coupons = Add(
            OptionKinds.Integer("--coupons", 1, 12, $"A bond's in a year, unless its row says. [default: {QuantityText.UsualCoupons}]")
        );
        _given = Add(OptionKinds.Given());
        _study = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var horizons = OptionKinds.Horizons(call.Get(_horizons)) is [_, ..] asked ? asked : DefaultHorizons;
        var file = call.Read(call.Get(_holdings) ?? throw new RefusedException("Name the portfolio's file with --holdings FILE."));
        var study = await ForecastStudy.LoadOneAsync(call, _study.Request(call), call.Get(_model), call.Get(_given));

        // Prices need every quote of the curve, whichever of them the study scores.
        study = study with { Definition = study.Definition with { Study = study.Definition.Study with { Evaluated = null } } };
        var coupons = call.Get(_coupons) ?? QuantityText.UsualCoupons;
        var holdings = HoldingsFile.Read(file, study.Request.Reading, coupons, study.Definition.Dates(), call.Terminal.Note);
        study = await study.WithFunctionsAsync(call, horizons[^1]);
        double[] months = [.. horizons.Select(horizon => (double)horizon)];
        var order = new OutlookOrder(study.Names[..1], study.Definition.Yields.Maturities, months) { RecordHorizons = months };
        if (await study.OutlookAsync(call, order) is not { } outlook)
        {
            return ExitCode.Failed;
        }

        Target[] targets = [.. horizons.Select(horizon => Target.After(study.Definition, horizon))];
        var levels = OptionKinds.Ascending(call.Get(_levels)) is [_, ..] given ? given : [DefaultLevel];
        var choice = new OutlookChoice(targets, [], levels) { Alerts = study.Alerts };
        var views = await Task.Run(() => new RiskViews(outlook, holdings, choice)).WaitAsync(call.Cancellation);
        call.Show(call.WantsData ? views.Long() : views.Readable());
        return views.HasRisk ? ExitCode.Done : ExitCode.Failed;
    }
}
