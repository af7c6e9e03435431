using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Client.Studies;

/// <summary>Models that are functions in the program which calls the command.</summary>
internal interface IModelFunctions
{
    IReadOnlyCollection<string> Names { get; }

    /// <summary>As a file of forecasts would hold them.</summary>
    Task<InputFile> ForecastAsync(FunctionOrder order);
}

/// <summary>What one function is to forecast, and all that it may see at each origin.</summary>
/// <param name="File">The name that messages give its forecasts.</param>
internal sealed record FunctionOrder(string Model, string File, YieldPanel Yields, FunctionWindow[] Windows, int[] Horizons);

internal sealed record FunctionWindow(Period Months, double[] Maturities);

/// <summary>Gives the functions the windows that any model would get, and takes their answers as supplied forecasts.</summary>
internal static class FunctionModels
{
    /// <param name="definition">With its final first origin.</param>
    public static async Task<RunDefinition> AttachAsync(
        RunDefinition definition,
        IModelFunctions? functions,
        Month lastOrigin,
        int[] horizons,
        Action<Note> note
    )
    {
        foreach (var model in definition.Study.Models.Where(model => functions?.Names.Contains(model.Name) == true))
        {
            var cut = definition.Windows();
            var windows = new Period(definition.Study.FirstOrigin, lastOrigin)
                .Months()
                .Select(origin => new FunctionWindow(cut.WindowOf(model.Spec, origin), model.Spec.FittedOf(cut.QuotedBy(origin))))
                .Where(window => window.Maturities.Length > 0);
            var file = await functions!.ForecastAsync(new(model.Name, model.Spec.File!, definition.Yields, [.. windows], horizons));
            definition = SuppliedModels.Attach(definition, model, file, new ReadOptions { DecimalMark = DecimalMark.Point }, note);
        }

        return definition;
    }
}
