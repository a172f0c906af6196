namespace Orleans.Fv.Solvers;

/// <summary>
/// The pairs whose first fields are four in a row. Neighbouring electrodes share most of their partners, so each of those is loaded once
/// for the four.
/// </summary>
/// <param name="First">The lowest of the four.</param>
/// <param name="Partners">The second fields of their pairs.</param>
/// <param name="Slots">Each pair, and its place among four values for each partner.</param>
internal sealed record FieldGroup(int First, int[] Partners, (int Pair, int Slot)[] Slots)
{
    public const int Size = 4;

    /// <summary>The groups of some of the pairs.</summary>
    public static FieldGroup[] Of(FieldPairs all, IEnumerable<int> pairs) =>
    [
        .. from pair in pairs
           group pair by all.Pairs[pair].First / Size * Size into own
           let partners = own.Select(pair => all.Pairs[pair].Second).Distinct().Order().ToArray()
           select new FieldGroup(own.Key, partners, [.. own.Select(pair =>
               (pair, (Size * Array.BinarySearch(partners, all.Pairs[pair].Second)) + all.Pairs[pair].First - own.Key))]),
    ];
}
