using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>The checks of a simulation that hold for every method.</summary>
internal static class SimulationChecks
{
    // A larger figure is probably meant as per cents.
    private const double MostTolerance = 0.25;

    public static void Check(Simulation simulation, FreeRegion? region = null)
    {
        CheckEarth(simulation.Earth);
        if (region is not null)
        {
            ColumnChecks.Check(simulation, region);
        }

        Require(simulation.Mesh is null || IsVolume(simulation.Mesh), $"mesh: it must have three axes with at least two cells on each.");
        var grid = simulation.Earth.Grid?.Mesh;
        Require(
            simulation.Mesh is not null || simulation.MeshKind is MeshKind.Tensor || simulation.MeshKind == simulation.Kind,
            $"mesh.type: the model brings a {grid?.Kind} mesh, which is used as it is. Remove mesh.type, or set mesh.cells to designed.");
        Require(
            region is null || region.Mask.IsEmpty || simulation.KindOf(simulation.Mesh ?? grid) == simulation.Kind,
            $"inversion.mask: it keeps the cells of the model's {grid?.Kind} mesh. Set mesh.type to {grid?.Kind}, or leave the mask out.");
        Require(!simulation.IsClosed ||
            simulation.Mesh is not null, $"mesh.boundary: a designed mesh cannot be closed. Give the tank as mesh.file.");
        Require(
            simulation.MeshSurface is null || simulation.Kind == MeshKind.Curvilinear,
            $"mesh.surface: only a curvilinear mesh can follow a surface. Set mesh.type to curvilinear, or leave the surface out.");
        Require(
            simulation.Tolerance is null or (> 0 and < MostTolerance),
            $"mesh.tolerance is {simulation.Tolerance}. Give a part of the data below {MostTolerance}, such as 0.01 for 1 %.");
        Require(
            simulation.Tolerance is null || simulation is { HasGivenMesh: false, IsChecked: true },
            $"mesh.tolerance refines designed meshes by their estimated errors. Remove it, or mesh.file and mesh.check.");
        var givenCells = (simulation.Mesh ?? simulation.Earth.Grid?.Mesh)?.CellCount ?? 0;
        Require(
            region is null || region.Mask.IsEmpty || region.Mask.Length == givenCells,
            $"inversion.mask has {region?.Mask.Length} cells, but the given mesh has {givenCells}. Give the mesh that the mask was made for as mesh.file.");
        Require(!simulation.Surveys.IsDefaultOrEmpty, $"The simulation has no survey. Add one.");
        Require(
            region is not { FindsDistortion: true } || simulation.Surveys.Any(survey => survey is MtSurvey),
            $"inversion.distortion is that of magnetotelluric stations, but the job has no mt survey. Remove it.");
        var epochs = simulation.Surveys.Count(survey => survey.Epoch is not null);
        Require(
            epochs == 0 || epochs == simulation.Surveys.Length,
            $"survey.epoch: {epochs} of the {simulation.Surveys.Length} surveys have one. Give each survey its epoch, or none.");
        Require(
            epochs == 0 || simulation.Tolerance is null,
            $"mesh.tolerance does not refine the meshes of several epochs. Use mesh.accuracy.");
        foreach (var survey in simulation.Surveys)
        {
            Require(
                survey.LineNames.IsEmpty || survey.LineNames.Length == survey.RowCount,
                $"The {survey.Method} survey has {survey.RowCount} rows and {survey.LineNames.Length} names of lines. Give one for each row.");
            Require(
                survey.RowCount > 0, $"{survey.Origin?.File ?? "survey"}: the {survey.Method} survey has no data. Add at least one row.");
            Require(
                survey.Observed is not { } observed ||
                (observed.Values.Length == survey.ValueCount && observed.StandardDeviations.Length == survey.ValueCount),
                $"The {survey.Method} survey has {survey.ValueCount} real numbers, but its observations do not. Give a value and a standard deviation for each.");
        }
    }

    public static void Require(bool holds, FormattableString otherwise)
    {
        if (!holds)
        {
            throw new InputException(Invariant(otherwise));
        }
    }

    private static bool IsVolume(Mesh mesh) =>
        mesh is { Dimension: 3 } and not ColumnMesh && mesh.Straightened()?.Axes.Any(axis => axis.Count < 2) != true;

    public static void CheckEarth(EarthModel earth)
    {
        Require(earth.Layers.IsEmpty != earth.Grid is null, $"model: give either layers or a model file, and not both.");
        for (var i = 0; i < earth.Layers.Length; i++)
        {
            var top = earth.Layers[i].Top;
            Require(
                i == 0 ? top > double.NegativeInfinity : double.IsFinite(top) && top < earth.Layers[i - 1].Top,
                $"model, layer {i + 1}: its top, {top}, is not below the one before. List layers from the top down; z is elevation, so depths are negative.");
            CheckMaterial(earth.Layers[i].Material, $"model, layer {i + 1}");
        }

        foreach (var (i, body) in earth.Boxes().Index())
        {
            Require(
                body.Box.X.Length > 0 && body.Box.Y.Length > 0 && body.Box.Z.Length > 0 && earth.Bodies[i].Thickness > 0,
                $"model, body {i + 1}: the box ({body.Box}) is empty. Give each range from its lower end to its upper, and sizes above zero.");
            CheckMaterial(body.Material, $"model, body {i + 1}");
        }

        if (earth.Grid is { } grid)
        {
            Require(IsVolume(grid.Mesh), $"model: its mesh must have three axes with at least two cells on each.");
            CheckCells(grid.Mesh, grid.Conductivity, "");
            if (!grid.VerticalConductivity.IsEmpty)
            {
                CheckCells(grid.Mesh, grid.VerticalConductivity, "vertical ");
            }
        }

        ChargeabilityChecks.CheckEarth(earth);
    }

    private static void CheckCells(Mesh mesh, ImmutableArray<double> values, string direction)
    {
        Require(
            values.Length == mesh.CellCount,
            $"model: it has {values.Length} {direction}values, but its mesh has {mesh.CellCount} cells. Give one for each.");
        var bad = Array.FindIndex([.. values], value => !(value > 0 && double.IsFinite(value)));
        if (bad >= 0)
        {
            throw new InputException(Invariant(
                $"model: the cell at {mesh.CellCentre(bad)} has the {direction}conductivity {values[bad]}. Give a positive one; air is 1e-8 S/m."));
        }
    }

    private static void CheckMaterial(Material material, string place)
    {
        CheckTensor(material.Conductivity, "conductivity", place, mayVanish: false);
        CheckTensor(material.Permeability, "permeability", place, mayVanish: false);
        CheckTensor(material.Permittivity, "permittivity", place, mayVanish: true);
    }

    private static void CheckTensor(SymmetricTensor tensor, string name, string place, bool mayVanish)
    {
        Require(
            tensor.IsDiagonal || tensor.IsPositiveDefinite,
            $"{place}: the {name} is not positive definite. Check the order xx, yy, zz, xy, xz, yz, or give principal values with a dip.");
        foreach (var value in new[] { tensor.Xx, tensor.Yy, tensor.Zz })
        {
            Require(
                double.IsFinite(value) && (value > 0 || (mayVanish && value == 0)),
                $"{place}: the {name} is {value}. Give a finite value {(mayVanish ? "of zero or more" : "above zero")}.");
        }
    }
}
