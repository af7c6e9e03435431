namespace Grid.Client.Reading.Yields;

/// <summary>The quotes of one series in a sheet, one a date and in order of date.</summary>
/// <param name="Maturity">In months.</param>
/// <param name="Source">The series that it was read from, or the level of the parameters that it was computed from.</param>
internal sealed record QuotedSeries(string Name, double Maturity, Quote[] Quotes, LabelledSeries Source);
