namespace Grid.Numerics.Estimation;

/// <summary>Why a fit that has not failed gives no forecast at some maturity.</summary>
internal enum Absence
{
    /// <summary>The model has no curve, and was not fitted to that maturity.</summary>
    NotFitted,

    /// <summary>Its curve ends before that maturity.</summary>
    BeyondCurve,

    NoYieldAtOrigin,
    ShortHistory,
    NotInFile,
}
