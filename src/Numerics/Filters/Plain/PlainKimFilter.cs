using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Filters.Plain;

/// <summary>Kim's (1994) filter in its textbook form (Yeh 2019, appendix B.2): the twin of the fast one.</summary>
public static class PlainKimFilter
{
    public static (double LogLikelihood, FilteredMonth[] Path) Run(StateSpaceSystem system, Observations observations)
    {
        var (laws, total) = (system.RegimesBeforeWindow(), 0.0);
        var path = new FilteredMonth[observations.Yields.Months];
        for (var t = 0; t < path.Length; t++)
        {
            var (yields, macro) = (observations.Yields.Row(observations.Yields.First + t).ToArray(), observations.RegressorsOf(t - 1));
            var pairs = laws.Select(
                    (law, from) =>
                        laws.Select(
                                (_, to) =>
                                {
                                    var before = new Gaussian(
                                        Vector<double>.Build.Dense(law.Mean),
                                        PlainFilter.Square(law.Covariance, law.Mean.Length)
                                    );
                                    var predicted = PlainFilter.Predict(system, before, macro);
                                    var shift = to * Vector<double>.Build.Dense(system.RegimeShift.ToArray());
                                    var (state, density) = PlainFilter.Update(
                                        system,
                                        predicted with
                                        {
                                            Mean = predicted.Mean + shift,
                                        },
                                        yields
                                    );
                                    return (State: state, LogJoint: Math.Log(law.Probability * system.Move(from, to)) + density);
                                }
                            )
                            .ToArray()
                )
                .ToArray();

            var highest = pairs.Max(row => row.Max(pair => pair.LogJoint));
            var logDensity = highest + Math.Log(pairs.Sum(row => row.Sum(pair => Math.Exp(pair.LogJoint - highest))));
            total += t >= observations.BurnIn ? logDensity : 0;
            laws =
            [
                .. laws.Select(
                    (_, to) =>
                        RegimeLaw.Mix(
                            Array.ConvertAll(pairs, row => new RegimeLaw(
                                Math.Exp(row[to].LogJoint - logDensity),
                                row[to].State.Mean.ToArray(),
                                row[to].State.Covariance.ToRowMajorArray()
                            ))
                        )
                ),
            ];
            path[t] = new(laws);
        }

        return (total, path);
    }
}
