using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers.Tests;

/// <summary>The twin of a <see cref="GridLevel"/>: a matrix in double precision, relaxed by a dense solve for each line.</summary>
internal sealed class PlainLevel
{
    private readonly Dictionary<int, Complex>[] rows;

    // The unknowns of each vertical line that is relaxed, in the order of a forward sweep.
    private readonly List<int[]> lines = [];

    private PlainLevel(int size) => rows = [.. Enumerable.Range(0, size).Select(_ => new Dictionary<int, Complex>())];

    /// <summary>Gᵀ Y G plus the leaks, with its lines in a chequerboard order.</summary>
    public static PlainLevel OfNodes(GridShape nodes, Complex[] network, bool isGrounded)
    {
        var level = new PlainLevel(nodes.Count);
        foreach (var (axis, node, next) in nodes.Links())
        {
            level.AddSquare(network[(axis * nodes.Count) + node], (node, -1), (next, 1));
        }

        for (var node = 0; node < nodes.Count; node++)
        {
            level.AddSquare(network[(Conductances.Leaks * nodes.Count) + node], (node, 1));
        }

        foreach (var foot in Feet(nodes).OrderBy(foot => (nodes.Along(0, foot) + nodes.Along(1, foot)) % 2))
        {
            level.lines.Add([.. Above(nodes, foot).Where(node => !isGrounded || nodes.IsInner(node))]);
        }

        return level;
    }

    /// <summary>Cᵀ W C + s Y. The edges along z and x come first, in even slabs and then in odd ones; those along y are last.</summary>
    public static PlainLevel OfEdges(GridShape nodes, Complex[] reluctances, Complex[] network, Complex shift)
    {
        var level = new PlainLevel(3 * nodes.Count);
        int Edge(int axis, int node) => (axis * nodes.Count) + node;
        foreach (var (a, node, next) in nodes.Links())
        {
            level.AddSquare(shift * network[Edge(a, node)], (Edge(a, node), 1));
            var (b, normal) = ((a + 1) % 3, (a + 2) % 3);
            if (nodes.HasNext(b, node))
            {
                level.AddSquare(
                    reluctances[Edge(normal, node)],
                    (Edge(a, node), 1), (Edge(b, next), 1), (Edge(a, node + nodes.Stride(b)), -1), (Edge(b, node), -1));
            }
        }

        level.lines.AddRange(
            from axis in new[] { 2, 0, 1 }
            from foot in Feet(nodes)
            orderby axis == 1 ? 2 : nodes.Along(1, foot) % 2, axis == 0, nodes.Along(0, foot) % 2
            select Above(nodes, foot).Where(node => nodes.IsInner(node, axis)).Select(node => Edge(axis, node)).ToArray());
        return level;
    }

    public Complex[] Defects(Complex[] field, Complex[] source) => [.. source.Select((value, row) => value - Product(row, field))];

    /// <summary>Zeroes the values of the unknowns that are fixed.</summary>
    public Complex[] OnlyFree(Complex[] values)
    {
        var free = lines.SelectMany(line => line).ToHashSet();
        return [.. values.Select((value, row) => free.Contains(row) ? value : 0)];
    }

    public void Sweep(Complex[] field, Complex[] source, bool reversed)
    {
        foreach (var line in (reversed ? Enumerable.Reverse(lines) : lines).Where(line => line.Length > 0))
        {
            var block = Matrix<Complex>.Build.Dense(line.Length, line.Length, (i, j) => rows[line[i]].GetValueOrDefault(line[j]));
            var step = block.Solve(CreateVector.Dense(line.Length, i => source[line[i]] - Product(line[i], field)));
            foreach (var (i, row) in line.Index())
            {
                field[row] += step[i];
            }
        }
    }

    private static IEnumerable<int> Feet(GridShape nodes) => Enumerable.Range(0, nodes.Stride(2));

    private static IEnumerable<int> Above(GridShape nodes, int foot) =>
        Enumerable.Range(0, nodes.Z).Select(k => foot + (k * nodes.Stride(2)));

    private Complex Product(int row, Complex[] field) =>
        rows[row].Aggregate(Complex.Zero, (sum, entry) => sum + (entry.Value * field[entry.Key]));

    private void AddSquare(Complex weight, params (int Index, int Sign)[] terms)
    {
        foreach (var row in terms)
        {
            foreach (var column in terms)
            {
                rows[row.Index][column.Index] = rows[row.Index].GetValueOrDefault(column.Index) + (row.Sign * column.Sign * weight);
            }
        }
    }
}
