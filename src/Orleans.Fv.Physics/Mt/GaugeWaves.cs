using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Plane waves in the potential formulation. The known field is that of layers like the starting model's first column of cells, and
/// is counted as part of A. What the model scatters of it has no tangential H and no normal current on the mesh's surface.
/// </summary>
internal sealed class GaugeWaves : IWaveSystem
{
    private readonly GaugeOperators grid;
    private readonly GaugeScheme scheme;
    private readonly CellMaterials layers;
    private readonly Complex[] excess;
    private readonly Lazy<IEdgeSensitivity> sensitivity;

    public GaugeWaves(GaugeScheme scheme, ModelMap? map, double[]? model)
    {
        (this.scheme, grid) = (scheme, scheme.Grid);
        var (system, differentiate) = scheme.Assemble(map, model);
        var plane = grid.Mesh.Cells.Stride(2);
        AxisValues? Layered(AxisValues? cells) => cells?.Select(values => [.. values.Select((_, cell) => values[cell - (cell % plane)])]);
        layers = new(Layered(scheme.Start.Conductivity)!, Layered(scheme.Start.Permeability), Layered(scheme.Start.Permittivity));
        var background = scheme.Admittances(layers.Conductivity, layers.Permittivity);
        excess = [.. ((GaugedSystem)system).Admittances.Zip(background, (own, layered) => own - layered)];
        (System, Incident, sensitivity) = (system, new double[system.Length], new(differentiate));
        for (var axis = 0; axis < 2; axis++)
        {
            var column = SolveColumn(axis, background);
            foreach (var face in Faces(axis))
            {
                (Incident[face], Incident[grid.Size + face]) =
                    (column[grid.Below[face] / plane].Real, column[grid.Below[face] / plane].Imaginary);
            }
        }
    }

    public LinearSystem System { get; }

    public double[] Incident { get; }

    public void WriteScattering(int axis, double[] source)
    {
        foreach (var face in Faces(axis))
        {
            var current = -excess[face] * new Complex(Incident[face], Incident[grid.Size + face]);
            (source[face], source[grid.Size + face]) = (current.Real, current.Imaginary);
        }

        if (scheme.Start.Permeability is { } permeability)
        {
            var field = new double[source.Length];
            AddIncident(axis, field);
            foreach (var (sign, stiffness) in new[] { (1, grid.CurlCurl(layers.Permeability!)), (-1, grid.CurlCurl(permeability)) })
            {
                stiffness.Multiply(sign, field.AsSpan(0, grid.FaceCount), 1, source.AsSpan(0, grid.FaceCount));
                stiffness.Multiply(sign, field.AsSpan(grid.Size, grid.FaceCount), 1, source.AsSpan(grid.Size, grid.FaceCount));
            }
        }

        grid.AddOutflows(source);
    }

    public void AddIncident(int axis, double[] field) => Add(axis, 1, field);

    public void RemoveIncident(int axis, double[] field) => Add(axis, -1, field);

    public Action<int, double[], double[]> Scattering(double[] change)
    {
        var scatter = sensitivity.Value.Scattering(change);
        return (_, field, source) => scatter(field, source);
    }

    public void AddProduct(int axis, double[] adjoint, double[] field, double[] real, double[]? imaginary) =>
        sensitivity.Value.AddProduct(adjoint, field, Complex.One, real, imaginary);

    public void Tidy()
    {
    }

    private IEnumerable<int> Faces(int axis) => Enumerable.Range(grid.First(axis), grid.Blocks[axis].Count);

    private void Add(int axis, double factor, double[] field)
    {
        foreach (var face in Faces(axis))
        {
            field[face] += factor * Incident[face];
            field[grid.Size + face] += factor * Incident[grid.Size + face];
        }
    }

    /// <summary>E at the centres of the levels, under a unit sheet of current and over a half-space.</summary>
    private Complex[] SolveColumn(int axis, Complex[] admittances)
    {
        var (heights, plane) = (grid.Mesh.Axes[2].Widths, grid.Mesh.Cells.Stride(2));
        double Depth(int level) => heights[level] * (layers.Permeability?[1 - axis][level * plane] ?? 1);
        double[] links = [.. Enumerable.Range(1, heights.Length - 1).Select(level => 2 / (Depth(level - 1) + Depth(level)))];
        Complex[] shunts = [.. Faces(axis).Chunk(grid.Blocks[axis].Stride(2)).Select((faces, level) =>
            admittances[faces[0]] / grid.Volumes[faces[0]] * heights[level])];
        shunts[0] = (shunts[0] / 2) + Complex.Sqrt(shunts[0] / Depth(0));
        var column = new Complex[heights.Length];
        column[^1] = 1;
        Ladder.Solve(links, shunts, column);
        return column;
    }
}
