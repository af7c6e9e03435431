namespace Grid.Numerics.Filters.Fast;

/// <summary>Computes the likelihoods and gradients of several systems of one shape in one pass.</summary>
internal interface ILaneFilter
{
    int Lanes { get; }

    /// <summary>Whether a lane already holds this window, so that a request for it costs no copying there.</summary>
    bool Holds(int lane, Observations observations);

    /// <summary>Takes one request or null per lane, and fills in the results.</summary>
    void Run(ReadOnlySpan<FilterPass?> lanes);
}
