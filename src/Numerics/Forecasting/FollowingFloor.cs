using Grid.Numerics.Panels;

namespace Grid.Numerics.Forecasting;

/// <summary>A lower bound that follows the data: a point below the lower of zero and the lowest yield so far.</summary>
internal sealed class FollowingFloor
{
    private const double Room = 1;

    private readonly Month _first;
    private readonly double[] _floors;

    public FollowingFloor(YieldPanel yields)
    {
        _first = yields.First;
        _floors = new double[yields.Months];
        var lowest = 0.0;
        for (var t = 0; t < _floors.Length; t++)
        {
            foreach (var yield in yields.Row(_first + t))
            {
                lowest = yield < lowest ? yield : lowest;
            }

            _floors[t] = lowest - Room;
        }
    }

    public double At(Month origin) => _floors[origin - _first];
}
