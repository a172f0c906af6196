using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Questions to a model's grid, on any kind of mesh.</summary>
internal static class GridQueries
{
    private static readonly ConditionalWeakTable<ConductivityGrid, ConductivityGrid> WithoutOpenAir = [];
    private static readonly ConditionalWeakTable<ConductivityGrid, StrongBox<bool>> Level = [];

    /// <summary>The grid that gives the ground's values. Under a topography its ground reaches upward, as a first layer does.</summary>
    public static ConductivityGrid? GroundGrid(this EarthModel earth) =>
        earth is { Grid: { } grid, Topography: not null } ? WithoutOpenAir.GetValue(grid, Filled) : earth.Grid;

    public static SymmetricTensor TensorOf(this ConductivityGrid grid, int cell) => new(
        grid.Conductivity[cell],
        grid.Conductivity[cell],
        (grid.VerticalConductivity.IsEmpty ? grid.Conductivity : grid.VerticalConductivity)[cell]);

    public static bool IsAir(this ConductivityGrid grid, int cell) => Material.IsAirLike(grid.Conductivity[cell]);

    /// <summary>The cell whose value holds at a point; null in the air above a grid that no topography covers.</summary>
    /// <param name="earth">A model with a grid.</param>
    /// <param name="point">The point.</param>
    /// <param name="near">A cell to start looking from, if one is known.</param>
    public static int? CellAt(this EarthModel earth, Vector3D point, int? near = null)
    {
        const double JustAbove = 1.0001;
        var mesh = earth.Grid!.Mesh;
        var within = mesh.Within(point);
        var cell = mesh.Locate(within, near);
        return earth.Topography is null && mesh.IsOuter(cell, 5) && mesh.Shape(cell).Local(mesh.Fold(within)).Z > JustAbove ? null : cell;
    }

    /// <summary>A point, drawn in from beside or below a bent mesh, whose cells cannot be extended far.</summary>
    public static Vector3D Within(this Mesh mesh, Vector3D point) => mesh is CurvilinearMesh { Bounds: var bounds }
        ? (bounds with { Z = bounds.Z with { Max = bounds.Z.Max + bounds.Z.Length } }).Nearest(point)
        : point;

    /// <summary>Whether all its air lies above all its ground, with one plane between them.</summary>
    public static bool IsLevel(this ConductivityGrid grid) => Level.GetValue(grid, _ =>
    {
        const double Rounding = 1e-3;
        var (mesh, highest, lowest) = (grid.Mesh, double.NegativeInfinity, double.PositiveInfinity);
        for (var cell = 0; cell < mesh.CellCount && highest <= lowest + Rounding; cell++)
        {
            highest = grid.IsAir(cell) ? highest : Math.Max(highest, mesh.Corner(cell, 7).Z);
            lowest = grid.IsAir(cell) ? Math.Min(lowest, mesh.Corner(cell, 0).Z)
                : mesh.IsOuter(cell, 5) ? Math.Min(lowest, mesh.Corner(cell, 7).Z)
                : lowest;
        }

        return new(highest <= lowest + Rounding);
    }).Value;

    /// <summary>A grid with the values of some cells of another, in their order.</summary>
    public static ConductivityGrid Picked(this ConductivityGrid grid, Mesh mesh, int?[] cells)
    {
        ImmutableArray<double> Pick(ImmutableArray<double> values, double ofAir) =>
            values.IsEmpty ? [] : [.. cells.Select(cell => cell is { } own ? values[own] : ofAir)];
        return new(mesh, Pick(grid.Conductivity, Material.AirConductivity))
        {
            VerticalConductivity = Pick(grid.VerticalConductivity, Material.AirConductivity),
            Chargeability = Pick(grid.Chargeability, 0),
            TimeConstant = Pick(grid.TimeConstant, 1),
            Exponent = Pick(grid.Exponent, 1),
        };
    }

    /// <summary>Gives each cell of open air the value of the ground below it. A cave stays.</summary>
    private static ConductivityGrid Filled(ConductivityGrid grid)
    {
        var mesh = grid.Mesh;
        int Next(int cell, int direction) => mesh.IsOuter(cell, direction > 0 ? 5 : 4) ? cell
            : mesh.Straightened() is { } straight ? cell + (direction * straight.Cells.Stride(2))
            : mesh.Beyond(cell, mesh.CellCentre(cell), direction);
        int[] fromTheTop = [.. Enumerable.Range(0, mesh.CellCount).Where(grid.IsAir).OrderByDescending(cell => mesh.CellCentre(cell).Z)];
        var isOpen = new bool[mesh.CellCount];
        foreach (var cell in fromTheTop)
        {
            isOpen[cell] = Next(cell, 1) is var above && (above == cell || isOpen[above]);
        }

        int?[] sources = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => (int?)cell)];
        foreach (var cell in Enumerable.Reverse(fromTheTop).Where(cell => isOpen[cell]))
        {
            sources[cell] = sources[Next(cell, -1)];
        }

        return grid.Picked(mesh, sources);
    }
}
