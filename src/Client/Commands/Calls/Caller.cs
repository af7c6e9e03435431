using System.Text.Json;
using System.Text.Json.Nodes;
using Grid.Client.Output;
using Grid.Client.Reading.Cells;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Silo.Stores;

namespace Grid.Client.Commands.Calls;

/// <summary>The program behind a <c>grid call</c>, as the command that it asked for deals with it.</summary>
/// <param name="nextLine">Its next line of input.</param>
internal sealed class Caller(CallRequest request, Messages messages, Func<Task<string>> nextLine) : IModelFunctions
{
    private const int KeyDigits = 8;

    public CallRequest Request => request;

    public IReadOnlyCollection<string> Names => request.Functions;

    /// <summary>A program holds several runs of one study at once, so each gets a name of its own.</summary>
    public static string NameOf(RunDefinition definition)
    {
        var stem = definition.Study.Name.Length + 1 + KeyDigits <= Limits.NameLength ? definition.Study.Name : "run";
        return $"{stem}-{StoredResult.Of(definition).Key[..KeyDigits]}";
    }

    public async Task<InputFile> ForecastAsync(FunctionOrder order)
    {
        var yields = order.Yields;
        double?[] Column(int column) => Array.ConvertAll(yields.Column(column), yield => double.IsNaN(yield) ? null : (double?)yield);
        messages.Send(
            new
            {
                kind = "windows",
                model = order.Model,
                horizons = order.Horizons,
                months = yields.Period.Months().Select(month => $"{month}"),
                maturities = yields.Maturities,
                yields = Enumerable.Range(0, yields.Maturities.Length).Select(Column),
                windows = order.Windows.Select(window => new
                {
                    first = window.Months.From - yields.First,
                    last = window.Months.To - yields.First,
                    columns = window.Maturities.Select(maturity => Array.IndexOf(yields.Maturities, maturity)),
                }),
            }
        );
        try
        {
            var csv = CallRequest.CsvOf(JsonNode.Parse(await nextLine())) ?? throw new JsonException("It must be {\"csv\": TEXT}.");
            return CallRequest.FileOf(order.File, csv);
        }
        catch (JsonException fault)
        {
            throw new RefusedException($"The reply with the forecasts of {order.Model} is not valid: {fault.Message}");
        }
    }

    /// <summary>Gives all that finds the run again, from any folder.</summary>
    public void Submitted(RunRecord run, Invocation call)
    {
        object options = call.Cluster is { } cluster
            ? new { cluster, certificate = call.Certificate is { } file ? Path.GetFullPath(file) : null, insecure = call.Insecure }
            : new { store = ResultStores.IsPostgres(call.Store) ? call.Store : Path.GetFullPath(call.Store) };
        messages.Send(new { kind = "run", name = run.Name, key = run.DefinitionKey, options });
    }

    public void Check(RunRecord run)
    {
        if (request.RunKey is { } key && key != run.DefinitionKey)
        {
            throw new RefusedException($"Another run has taken the name '{run.Name}' since this one was made. Run it again under another.");
        }
    }

    public void Show(string svg) => messages.Send(new { kind = "figure", svg });
}
