using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;

namespace Grid.Grains.Contracts;

/// <summary>The coordinator that folds a run's stored results into tables, keyed by the run's manifest.</summary>
public interface ITableGrain : IRunTables, IGrainWithStringKey;

/// <summary>
/// What can be asked of a run's results. A message may not pass 100 MiB, so forecasts and weights come in pieces.
/// A question that is asked again after a time-out joins the work that is under way.
/// </summary>
public interface IRunTables
{
    [ResponseTimeout("00:01:00")]
    Task<RunDefinition> DefinitionAsync();

    /// <summary>A model's fits that are stored so far.</summary>
    [ResponseTimeout("00:01:00")]
    Task<FitListing> FitsAsync(string model);

    /// <summary>Refused while any forecast of the run is missing, as are all queries of forecasts and weights.</summary>
    [ResponseTimeout("00:01:00")]
    Task RequireForecastsAsync();

    /// <summary>The forecasts of one model or combination at one horizon.</summary>
    [ResponseTimeout("00:01:00")]
    Task<ForecastSeries> SeriesAsync(string model, int horizon);

    /// <summary>A combination's weights at as many origins as suit one message, after skipping some.</summary>
    [ResponseTimeout("00:01:00")]
    Task<WeightListing> WeightsAsync(string combination, int horizon, int skipped);

    /// <summary>The origins that count in the tables of a horizon.</summary>
    [ResponseTimeout("00:01:00")]
    Task<OriginListing> OriginsAsync(int horizon);

    [ResponseTimeout("00:01:00")]
    Task<TableListing> AccuracyAsync(TableQuery query);

    [ResponseTimeout("00:05:00")]
    Task<TestListing> TestsAsync(TestQuery query);

    /// <summary>A model fitted to the sample up to a month. It is computed when asked for, and not stored.</summary>
    [ResponseTimeout("00:05:00")]
    Task<InSampleFit> InSampleAsync(InSampleQuery query);

    /// <summary>Stores the tables and tests that were asked for so far, on behalf of a run. No other method writes to the store.</summary>
    [ResponseTimeout("00:01:00")]
    Task KeepAnswersAsync(string run);
}
