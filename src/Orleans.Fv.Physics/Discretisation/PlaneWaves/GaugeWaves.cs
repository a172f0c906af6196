using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Plane waves in the potential formulation. The known field is that of layers like the starting model's first column of cells, and
/// is counted as part of A. What the model scatters of it has no tangential H and no normal current on the mesh's surface.
/// </summary>
internal sealed class GaugeWaves : IExcitation
{
    private readonly GaugeOperators grid;
    private readonly CellProperties start;
    private readonly CellProperties layers;
    private readonly Complex[] excess;

    public GaugeWaves(GaugeScheme scheme, GaugedSystem system, CellProperties start, double frequency)
    {
        (this.start, grid, KnownFields) = (start, scheme.Grid, new double[system.Length]);
        var plane = grid.Mesh.Cells.Stride(2);
        TensorValues? Layered(TensorValues? cells) =>
            cells is null ? null : new(cells.Diagonal.Select(values => [.. values.Select((_, cell) => values[cell - (cell % plane)])]));
        layers = new(Layered(start.Conductivity)!, Layered(start.Permeability), Layered(start.Permittivity));
        var background = scheme.Admittances(frequency, layers);
        excess = [.. system.Admittances.Zip(background, (own, layered) => own - layered)];
        for (var axis = 0; axis < 2; axis++)
        {
            var column = SolveColumn(axis, background);
            foreach (var face in Faces(axis))
            {
                (KnownFields[face], KnownFields[grid.Size + face]) =
                    (column[grid.Below[face] / plane].Real, column[grid.Below[face] / plane].Imaginary);
            }
        }
    }

    public double[] KnownFields { get; }

    /// <summary>The source is −(A − A₀) g, where A₀ is the system of the layers and g their field.</summary>
    public void WriteSource(int source, double[] vector)
    {
        foreach (var face in Faces(source))
        {
            var current = -excess[face] * new Complex(KnownFields[face], KnownFields[grid.Size + face]);
            (vector[face], vector[grid.Size + face]) = (current.Real, current.Imaginary);
        }

        if (start.Permeability is { } permeability)
        {
            var field = new double[vector.Length];
            AddKnownField(source, field);
            foreach (var (sign, mu) in new[] { (1, layers.Permeability!), (-1, permeability) })
            {
                var stiffness = grid.CurlCurl(mu.Diagonal);
                stiffness.Multiply(sign, field.AsSpan(0, grid.FaceCount), 1, vector.AsSpan(0, grid.FaceCount));
                stiffness.Multiply(sign, field.AsSpan(grid.Size, grid.FaceCount), 1, vector.AsSpan(grid.Size, grid.FaceCount));
            }
        }

        grid.AddOutflows(vector);
    }

    public void AddKnownField(int source, double[] field) => Add(source, 1, field);

    public void RemoveKnownField(int source, double[] field) => Add(source, -1, field);

    private IEnumerable<int> Faces(int axis) => Enumerable.Range(grid.First(axis), grid.Blocks[axis].Count);

    private void Add(int axis, double factor, double[] field)
    {
        foreach (var face in Faces(axis))
        {
            field[face] += factor * KnownFields[face];
            field[grid.Size + face] += factor * KnownFields[grid.Size + face];
        }
    }

    /// <summary>E at the centres of the levels, under a unit sheet of current and over a half-space.</summary>
    private Complex[] SolveColumn(int axis, Complex[] admittances)
    {
        var (heights, plane) = (grid.Mesh.Axes[2].Widths, grid.Mesh.Cells.Stride(2));
        double Depth(int level) => heights[level] * (layers.Permeability?.Diagonal[1 - axis][level * plane] ?? 1);
        double[] links = [.. Enumerable.Range(1, heights.Length - 1).Select(level => 2 / (Depth(level - 1) + Depth(level)))];
        Complex[] shunts = [.. Faces(axis).Chunk(grid.Blocks[axis].Stride(2)).Select((faces, level) =>
            admittances[faces[0]] / grid.Volumes[faces[0]] * heights[level])];
        shunts[0] = (shunts[0] / 2) + Complex.Sqrt(shunts[0] / Depth(0));
        var column = new Complex[heights.Length];
        column[^1] = 1;
        TridiagonalChain.Solve(links, shunts, column);
        return column;
    }
}
