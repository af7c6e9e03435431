namespace Grid.Client;

/// <summary>Sizes past which input is refused. Each lies well above real use.</summary>
internal static class Limits
{
    public const long FileBytes = 100 << 20;
    public const long UnpackedWorkbookBytes = 300 << 20;
    public const int ArchiveMembers = 5000;
    public const long StudyBytes = 1 << 20;
    public const int LineBytes = 1 << 20;
    public const int Rows = 1_000_000;
    public const int Columns = 30_000;
    public const int Cells = 6_000_000;
    public const int Maturities = 400;
    public const int LongestMaturity = 1200;
    public const int Months = 3000;

    /// <summary>Days times maturities, of daily yields and of each model's daily premia.</summary>
    public const int DailyValues = 3_000_000;

    public const int MacroSeries = 1000;
    public const int LongestHorizon = 120;
    public const int Tasks = 3_000_000;

    /// <summary>The combinations of values in one sweep, and the models of one study.</summary>
    public const int Models = 5000;

    /// <summary>Forecasts times maturities, plus the weights of combinations.</summary>
    public const long ForecastValues = 50_000_000;

    /// <summary>Of a study with its data, on its way to a cluster. Orleans carries no message over 100 MiB.</summary>
    public const int DefinitionBytes = 99 << 20;

    public const int Paths = 10_000_000;
    public const int Quantities = 50;
    public const int ExpressionLength = 1000;
    public const int Holdings = 20_000;

    /// <summary>The coupons and repayments of all holdings.</summary>
    public const int CashFlows = 1_000_000;

    public const int Replications = 100_000;
    public const int Threads = 1024;
    public const int NameLength = 64;
}
