namespace Orleans.Fv.Cluster;

/// <summary>Decides how a run's arrays reach each silo: short ones inside its batch, and the others by way of the silos above it.</summary>
internal sealed class ArrayRoutes(SiloRoster roster)
{
    private readonly Dictionary<(SiloAddress Silo, ArrayRole Role), ArrayHandle> enclosed = [];
    private Member[] members = [];
    private SiloAddress[] nodes = [];

    /// <summary>The batch, with the way of its arrays to a silo and of its term back.</summary>
    public Batch Route(Batch batch, SiloAddress silo, SharedArrays arrays)
    {
        if (silo.Equals(batch.Run.Home))
        {
            return batch;
        }

        // Every tree has the silos in the same order, so no two can wait for each other, whoever joins or leaves.
        if (!roster.Members.SequenceEqual(members, ReferenceEqualityComparer.Instance))
        {
            members = [.. roster.Members];
            nodes = [batch.Run.Home, .. members.Select(member => member.Address).Except([batch.Run.Home]).Order()];
        }

        SiloTree TreeFor(long bytes) => new(nodes.Length, bytes);
        var asked = batch.Question.Arrays;
        ArrayHandle[] fresh =
            [.. asked.Where(array => TreeFor(array.Bytes).IsEnclosed && enclosed.GetValueOrDefault((silo, array.Role)) != array)];
        Array.ForEach(fresh, array => enclosed[(silo, array.Role)] = array);
        var tree = TreeFor(asked.Append(batch.Run.Input).Max(array => array.Bytes));
        return batch with
        {
            Enclosed = [.. fresh.Select(array => new EnclosedArray(array, new(arrays.ValuesOf(array))))],
            Above = [.. tree.Above(Array.IndexOf(nodes, silo)).Select(node => nodes[node])],
            HoldsTerm = !TreeFor((long)sizeof(double) * batch.Question.ModelAnswerCount).IsEnclosed,
        };
    }
}
