namespace Grid.Client.Reading.Yields;

/// <summary>The quotes of one maturity in a sheet, one a date, in the sheet's units.</summary>
/// <param name="Maturity">In months.</param>
internal sealed record QuotedSeries(string Name, double Maturity, Quote[] Quotes);
