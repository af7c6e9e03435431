using Grid.Numerics.Estimation;

namespace Grid.Grains.Contracts;

/// <summary>The coordinator that folds a run's stored results into tables, keyed by the run's manifest.</summary>
public interface ITableGrain : IGrainWithStringKey
{
    Task<RunDefinition> DefinitionAsync();

    /// <summary>The fits stored so far.</summary>
    Task<FitListing> FitsAsync();

    /// <summary>The models' forecasts and then the combinations'. Like the queries below, refused while any of them is missing.</summary>
    Task<ForecastListing> ForecastsAsync();

    Task<WeightListing> WeightsAsync();

    Task<TableListing> AccuracyAsync(TableQuery query);

    [ResponseTimeout("00:05:00")]
    Task<TestListing> TestsAsync(TestQuery query);

    /// <summary>A model fitted to the sample up to a month. It is computed when asked for, and not stored.</summary>
    [ResponseTimeout("00:05:00")]
    Task<InSampleFit> InSampleAsync(InSampleQuery query);
}
