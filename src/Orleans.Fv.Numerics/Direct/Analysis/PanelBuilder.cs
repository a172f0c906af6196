using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>Symbolic elimination: splits the regions into panels and finds the columns that each fills.</summary>
internal sealed class PanelBuilder
{
    private readonly SymmetricPattern pattern;
    private readonly int[] order;
    private readonly List<Panel> panels = [];
    private readonly int[] panelOf;
    private readonly List<int> panelStarts = [];
    private readonly List<PanelUpdate>?[] updates;
    private readonly int[] lastSeenBy;
    private int[] columns;
    private int[] spare;
    private long storedEntries;

    private PanelBuilder(SymmetricPattern pattern, int[] order, Region root)
    {
        (this.pattern, this.order) = (pattern, order);
        (panelOf, lastSeenBy) = (new int[order.Length], new int[order.Length]);
        (columns, spare) = (new int[order.Length], new int[order.Length]);
        Divide(root);
        panelStarts.Add(order.Length);
        updates = new List<PanelUpdate>?[panelStarts.Count];
    }

    /// <summary>The pattern keeps its columns, but its row indices are places in the order.</summary>
    public static (Panel[] Panels, PanelTree Tree) Build(SymmetricPattern pattern, int[] order, Region root)
    {
        var builder = new PanelBuilder(pattern, order, root);
        var tree = builder.Eliminate(root);
        return ([.. builder.panels], tree);
    }

    private void Divide(Region region)
    {
        foreach (var half in region.Halves)
        {
            Divide(half);
        }

        var first = region.Start;
        for (var remaining = (region.End - first + Panel.MaxWidth - 1) / Panel.MaxWidth; remaining > 0; remaining--)
        {
            var width = (region.End - first) / remaining;
            Array.Fill(panelOf, panelStarts.Count, first, width);
            panelStarts.Add(first);
            first += width;
        }
    }

    private PanelTree Eliminate(Region region)
    {
        PanelTree[] halves = region.Halves is [var lower, var upper] ? [Eliminate(lower), Eliminate(upper)] : [];
        var (start, flops) = (panels.Count, halves.Length == 0 ? 0 : halves[0].Flops + halves[1].Flops);
        while (panelStarts[panels.Count] < region.End)
        {
            var panel = NextPanel();
            AnnounceUpdates(panel);
            panels.Add(panel);
            storedEntries += panel.StoredEntries;
            flops += panel.Flops;
        }

        return new PanelTree(start, panels.Count, halves, flops);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Panel NextPanel()
    {
        var (first, end, count) = (panelStarts[panels.Count], panelStarts[panels.Count + 1], 0);
        for (var pivot = first; pivot < end; pivot++)
        {
            columns[count++] = pivot;
        }

        for (var pivot = first; pivot < end; pivot++)
        {
            foreach (var neighbour in pattern.Neighbours(order[pivot]))
            {
                if (neighbour >= end && lastSeenBy[neighbour] != end)
                {
                    lastSeenBy[neighbour] = end;
                    columns[count++] = neighbour;
                }
            }
        }

        Array.Sort(columns, end - first, count - (end - first));
        PanelUpdate[] sources = updates[panels.Count]?.ToArray() ?? [];
        foreach (var update in sources)
        {
            // Any other source has handed its columns on to a panel in between.
            var source = panels[update.Source];
            if (update.Start == source.Width)
            {
                count = Merge(count, source.Boundary);
            }
        }

        return new Panel(first, end - first, columns.AsSpan(0, count).ToArray(), storedEntries, sources);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Merge(int count, ReadOnlySpan<int> others)
    {
        var (own, union) = (columns, spare);
        int i = 0, j = 0, length = 0;
        while (i < count && j < others.Length)
        {
            int a = own[i], b = others[j];
            union[length++] = Math.Min(a, b);
            i += a <= b ? 1 : 0;
            j += b <= a ? 1 : 0;
        }

        var rest = i < count ? own.AsSpan(i, count - i) : others[j..];
        rest.CopyTo(union.AsSpan(length));
        (columns, spare) = (union, own);
        return length + rest.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AnnounceUpdates(Panel source)
    {
        var unknowns = source.Columns;
        for (int start = source.Width, end = start; start < unknowns.Length; start = end)
        {
            var target = panelOf[unknowns[start]];
            var limit = panelStarts[target + 1];
            while (end < unknowns.Length && unknowns[end] < limit)
            {
                end++;
            }

            (updates[target] ??= []).Add(new PanelUpdate(panels.Count, start, end - start));
        }
    }
}
