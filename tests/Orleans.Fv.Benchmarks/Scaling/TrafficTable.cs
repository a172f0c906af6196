using System.Diagnostics.Metrics;
using Orleans.Fv.Cluster;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Benchmarks;

/// <summary>The bytes of all messages to and from the coordinator's silo in one Gauss-Newton product, as Orleans counts them.</summary>
internal static class TrafficTable
{
    // A hundred units stand in a square on a cube of cells. A local one sees its own column, and half of each neighbour's.
    private const int UnitsAlongASide = 10, DataOfAUnit = 100;
    private const double Reach = 0.5;

    public static async Task PrintAsync(int parameters, int silos)
    {
        var side = (int)Math.Ceiling(Math.Cbrt(parameters));
        var mesh = new TensorMesh(Axis.Uniform(0, side, side), Axis.Uniform(0, side, side), Axis.Uniform(-side, 0, side));
        var space = ModelSpace.Create(new() { Layers = [new(0, Material.FromResistivity(1))] }, mesh, new(), smoothsByCell: false);
        var (onTwo, onMany) = (await BytesAsync(space, side, silos: 2), await BytesAsync(space, side, silos));
        Console.WriteLine($"| {space.Count:N0} parameters | 2 silos | {silos} silos | Ratio |\n|---|---|---|---|");
        foreach (var (name, few, many) in new[] { ("Every unit sees all", onTwo.All, onMany.All), ("Local", onTwo.Local, onMany.Local) })
        {
            Console.WriteLine($"| {name} | {few / 1e6:0.0} MB | {many / 1e6:0.0} MB | {(double)many / few:0.00} |");
        }
    }

    private static async Task<(long All, long Local)> BytesAsync(ModelSpace space, int side, int silos)
    {
        await using var cluster = await SimulatedCluster.StartAsync(silos);
        return (await BytesAsync(cluster, space, _ => IndexRuns.Between(0, space.Count)), await BytesAsync(cluster, space, Column));

        IndexRuns Column(int unit)
        {
            var (x, y) = (Along(unit % UnitsAlongASide), Along(unit / UnitsAlongASide));
            return IndexRuns.Of(Enumerable.Range(0, side).SelectMany(k => y.SelectMany(j => x.Select(i => (((k * side) + j) * side) + i))));
        }

        int[] Along(int place) =>
            [.. Enumerable.Range(0, side).Where(cell => Math.Abs(((cell + 0.5) * UnitsAlongASide / side) - (place + 0.5)) < 0.5 + Reach)];
    }

    private static async Task<long> BytesAsync(SimulatedCluster cluster, ModelSpace space, Func<int, IndexRuns> seen)
    {
        const int Units = UnitsAlongASide * UnitsAlongASide;
        var units = Enumerable.Range(0, Units).Select(unit => new WaitingUnit(
            space, [.. Enumerable.Range(unit * DataOfAUnit, DataOfAUnit)], seen(unit), forecastSeconds: 1, wait: () => { }));
        await using var fleet = await cluster.OpenAsync(new(new([.. units], Units * DataOfAUnit, space, [])));
        var forward = new FleetOperator(fleet, new());
        await forward.PredictAsync(space.Start, default);

        // Each message is counted at the other end, where it is tagged with the coordinator's address.
        var (bytes, coordinator) = (0L, cluster.Coordinator.ToString());
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name is "orleans-messaging-sent-messages-size" or "orleans-messaging-received-messages-size")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<int>((_, size, tags, _) =>
            Interlocked.Add(ref bytes, tags.ToArray().Any(tag => tag.Value?.ToString() == coordinator) ? size : 0));
        listener.Start();
        await forward.MultiplyNormalAsync(space.Start, new double[space.Count], new double[fleet.Plan.DataCount], default);
        return bytes > 0 ? bytes : throw new InvalidOperationException("Orleans no longer reports the sizes of its messages by silo.");
    }
}
