using CsCheck;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;

namespace Grid.Tests.Filters;

public sealed class LaneQueueTests
{
    private const int Lanes = 8;

    [Fact]
    public void Every_pass_leaves_once_in_a_group_as_full_as_announced() =>
        Gen.Int[1, 500]
            .Array[0, 60]
            .Holds(
                months =>
                {
                    var (queue, left) = (QueueOf(months), new List<int>());
                    while (queue.Fill > 0)
                    {
                        var (fill, group) = (queue.Fill, new List<int>());
                        queue.MoveNextTo(group);
                        Assert.Equal(Math.Min(Lanes, months.Length - left.Count), group.Count);
                        Assert.Equal((double)group.Sum(pass => months[pass]) / (Lanes * group.Max(pass => months[pass])), fill, 12);
                        left.AddRange(group);
                    }

                    Assert.Equal(Enumerable.Range(0, months.Length), left.Order());
                },
                cases: 200
            );

    [Fact]
    public void A_long_window_waits_for_company_of_its_own_length()
    {
        var (queue, group) = (QueueOf([480, .. Enumerable.Repeat(180, Lanes - 1)]), new List<int>());
        Assert.False(queue.IsFull);

        queue.Add(Lanes, 181);
        Assert.True(queue.IsFull);
        queue.MoveNextTo(group);
        Assert.Equal(Enumerable.Range(1, Lanes), group.Order());
    }

    [Fact]
    public void A_short_window_rides_with_long_ones() => Assert.True(QueueOf([180, .. Enumerable.Repeat(480, Lanes - 1)]).IsFull);

    [Fact]
    public void A_lone_fit_ends_while_another_shape_keeps_the_lanes_full()
    {
        var (scheduler, yields) = (new LaneScheduler(), Samples.Yields(30));
        Task RepeatAsync(string keys, int times) =>
            scheduler.Start(async lanes =>
            {
                var window = Observations.For(Samples.Model(keys), yields, []);
                var model = StateSpaceModel.For(new(Samples.Model(keys), window));
                var likelihood = new Likelihood(model, window, lanes);
                while (likelihood.Evaluations < times)
                {
                    await likelihood.EvaluateAsync(model.Layout.ToFree(Samples.Parameters(model)));
                }
            });

        var busy = Enumerable.Range(0, LaneScheduler.Lanes).Select(_ => RepeatAsync("", 1000)).ToArray();
        var lone = RepeatAsync("volatility = 'garch'", 5);
        scheduler.Step();
        Assert.False(lone.IsCompleted);
        while (!lone.IsCompleted && scheduler.Step()) { }

        Assert.True(lone.IsCompletedSuccessfully);
        Assert.DoesNotContain(busy, fit => fit.IsCompleted);
    }

    private static LaneQueue<int> QueueOf(int[] months)
    {
        var queue = new LaneQueue<int>(Lanes);
        foreach (var (pass, length) in months.Index())
        {
            queue.Add(pass, length);
        }

        return queue;
    }
}
