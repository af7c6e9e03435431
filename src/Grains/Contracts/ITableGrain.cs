using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;

namespace Grid.Grains.Contracts;

/// <summary>The coordinator that folds a run's stored results into tables, keyed by the run's manifest.</summary>
public interface ITableGrain : IRunTables, IGrainWithStringKey;

/// <summary>
/// What can be asked of a run's results. A message may not pass 100 MiB, so forecasts and weights come in pieces.
/// Time-outs are short, since a client waits one out when a silo dies. A question that is asked again joins the work under way.
/// </summary>
public interface IRunTables
{
    Task<RunDefinition> DefinitionAsync();

    /// <summary>A model's fits that are stored so far.</summary>
    Task<FitListing> FitsAsync(string model);

    /// <summary>Refused while any forecast of the run is missing, as are all queries of forecasts and weights.</summary>
    Task RequireForecastsAsync();

    /// <summary>The forecasts of one model or combination at one horizon.</summary>
    Task<ForecastSeries> SeriesAsync(string model, int horizon);

    /// <summary>A combination's weights at as many origins as suit one message, after skipping some.</summary>
    Task<WeightListing> WeightsAsync(string combination, int horizon, int skipped);

    /// <summary>The origins that count in the tables of a horizon.</summary>
    Task<OriginListing> OriginsAsync(int horizon);

    Task<TableListing> AccuracyAsync(TableQuery query);

    Task<TestListing> TestsAsync(TestQuery query);

    /// <summary>By horizon and then by sweep.</summary>
    Task<VerdictListing> VerdictsAsync(TableQuery query);

    /// <summary>A model fitted to the sample up to a month. It is computed when asked for, and not stored.</summary>
    Task<InSampleFit> InSampleAsync(InSampleQuery query);

    /// <summary>Stores the tables and tests that were asked for so far, on behalf of a run. No other method writes to the store.</summary>
    Task KeepAnswersAsync(string run);
}
