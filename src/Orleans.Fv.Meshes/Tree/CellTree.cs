namespace Orleans.Fv.Meshes;

/// <summary>The hierarchy above the cells of a tree mesh. It finds the cell that holds a base cell.</summary>
internal sealed class CellTree
{
    private const int Empty = int.MinValue;

    private readonly GridShape counts;
    private readonly GridShape roots;
    private readonly int rootSize;
    private readonly int branches;

    // For each branch, where its children start; for a leaf, the complement of its number.
    private readonly List<int> links;

    /// <param name="axes">The base cells, whose counts are powers of two.</param>
    public CellTree(IReadOnlyList<Axis> axes)
    {
        (counts, branches) = (new(axes[0].Count, axes[1].Count, axes.Count > 2 ? axes[2].Count : 1), 1 << axes.Count);
        rootSize = axes.Min(axis => axis.Count);
        roots = new(counts.X / rootSize, counts.Y / rootSize, Math.Max(1, counts.Z / rootSize));
        links = [.. Enumerable.Repeat(Empty, roots.Count)];
    }

    public bool HasGap => links.Contains(Empty);

    private IEnumerable<TreeCell> Roots => Enumerable.Range(0, roots.Count).Select(roots.Position)
        .Select(at => new TreeCell(at.I * rootSize, at.J * rootSize, at.K * rootSize, rootSize));

    /// <summary>Splits for as long as a rule asks, and then until cells that touch differ at most twofold.</summary>
    public List<TreeCell> Grow(Func<TreeCell, bool> splits)
    {
        var (split, open) = (new HashSet<TreeCell>(), new Stack<TreeCell>(Roots));
        void Split(TreeCell cell)
        {
            if (!split.Add(cell))
            {
                return;
            }

            // The parent, and those of its neighbours that touch this cell, must be split too.
            var size = 2 * cell.Size;
            for (var axes = 0; axes < branches && size <= rootSize; axes++)
            {
                int Along(int axis) => (cell[axis] / size * size) + (((axes >> axis) & 1) * (cell[axis] % size == 0 ? -size : size));
                if (new TreeCell(Along(0), Along(1), Along(2), size) is var beside && Holds(beside))
                {
                    Split(beside);
                }
            }
        }

        while (open.TryPop(out var cell))
        {
            for (var corner = cell.Size > 1 && splits(cell) ? 0 : branches; corner < branches; corner++)
            {
                Split(cell);
                open.Push(cell.Child(corner));
            }
        }

        var leaves = new List<TreeCell>();
        for (open = new(Roots.Reverse()); open.TryPop(out var cell);)
        {
            if (!split.Contains(cell))
            {
                leaves.Add(cell);
                continue;
            }

            for (var corner = branches - 1; corner >= 0; corner--)
            {
                open.Push(cell.Child(corner));
            }
        }

        return leaves;
    }

    /// <returns>False if the cell is not one of the hierarchy, or overlaps another.</returns>
    public bool TryAdd(TreeCell cell, int number)
    {
        if (!int.IsPow2(cell.Size) || cell.Size > rootSize || !Holds(cell) || (cell.I | cell.J | cell.K) % cell.Size != 0)
        {
            return false;
        }

        var link = RootOf(cell);
        for (var size = rootSize / 2; size >= cell.Size; size /= 2)
        {
            if (links[link] == Empty)
            {
                links[link] = links.Count;
                links.AddRange(Enumerable.Repeat(Empty, branches));
            }
            else if (links[link] < 0)
            {
                return false;
            }

            link = links[link] + Branch(cell, size);
        }

        (var isFree, links[link]) = (links[link] == Empty, ~number);
        return isFree;
    }

    /// <summary>The number of the cell that holds a base cell, or −1 outside.</summary>
    public int Find(TreeCell at)
    {
        if (!Holds(at))
        {
            return -1;
        }

        var link = links[RootOf(at)];
        for (var size = rootSize / 2; link >= 0; size /= 2)
        {
            link = links[link + Branch(at, size)];
        }

        return ~link;
    }

    private static int Branch(TreeCell at, int size) =>
        ((at.I & size) == 0 ? 0 : 1) + ((at.J & size) == 0 ? 0 : 2) + ((at.K & size) == 0 ? 0 : 4);

    private int RootOf(TreeCell at) => roots.Index(at.I / rootSize, at.J / rootSize, at.K / rootSize);

    private bool Holds(TreeCell at) => (uint)at.I < counts.X && (uint)at.J < counts.Y && (uint)at.K < counts.Z;
}
