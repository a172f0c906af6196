using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Plans a DC survey: as one unit where one mesh serves, or as several that each resolve a part of the layout.</summary>
internal sealed class DcPlanner(DcSurvey survey, PlanningContext context) : ISurveyPlanner
{
    // How far a mesh that cannot be split may exceed the size that its resolution aims at.
    private const double Overdraft = 3;
    private const int FewestRows = 8;

    private readonly DcDatum[] data = new DcChecks(survey, context).PlaceElectrodes();

    private bool IsAssembled => Assembles(context.Simulation, context.Region);

    /// <summary>
    /// Whether a job needs more than nodal potentials on a tensor mesh under level ground, which have the fastest solvers.
    /// </summary>
    public static bool Assembles(Simulation simulation, FreeRegion? region) =>
        simulation.Kind != MeshKind.Tensor || simulation.DcScheme != DcScheme.Nodal || simulation.IsClosed ||
        simulation.Earth.Topography is not null || region?.Parameters == CellParameters.HorizontalVertical ||
        simulation.Earth.Materials().Any(material => !material.Conductivity.IsDiagonal);

    public void DesignModelMesh(TensorDesign design)
    {
        var accuracy = context.Simulation.Accuracy;
        var resolution = IsAssembled
            ? DcResolution.AssembledInversion(accuracy, context.Meshes.Kind, data.Length)
            : DcResolution.Inversion(accuracy);
        Limited([.. Enumerable.Range(0, data.Length)], resolution, warns: IsAssembled).AddTo(design);
    }

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space)
    {
        int[] rows = [.. Enumerable.Range(0, data.Length)];
        var accuracy = context.Simulation.Accuracy;
        if (IsAssembled)
        {
            return Assemble(rows, firstValue, space);
        }

        var resolution = space is null ? DcResolution.Forward(accuracy) : DcResolution.Inversion(accuracy);
        (int[] Rows, TensorMesh Mesh)[] parts = context.GivenTensorMesh is { } given
            ? [(rows, given)]
            : [.. Divide(rows, resolution).Select(part => (part, (TensorMesh)Build(part, resolution)))];
        return parts.Select((part, index) =>
            Unit(Name(index, parts.Length), part.Rows, part.Mesh, firstValue, space));
    }

    private static string Name(int part, int parts) => parts == 1 ? "dc" : $"dc, part {part + 1} of {parts}";

    private IEnumerable<WorkUnit> Assemble(int[] rows, int firstValue, ModelSpace? space)
    {
        var resolution = DcResolution.Assembled(context.Simulation.Accuracy, context.Meshes.Kind);
        (int[] Rows, Mesh Mesh)[] parts = (space?.Mesh ?? context.GivenMesh) is { } one
            ? [(rows, one)]
            : [.. Divide(rows, resolution).Select(part => (part, Build(part, resolution)))];
        foreach (var (index, (own, mesh)) in parts.Index())
        {
            var layout = new DcLayout(Rows(own));
            var name = $"{Name(index, parts.Length)}, {layout.Electrodes.Length} electrodes";
            yield return new AssembledDcUnit(name, Array.ConvertAll(own, row => firstValue + row), context.Simulation, layout, mesh, space);
        }
    }

    private DcMeshDesign Design(int[] rows, DcResolution resolution) =>
        new(Array.ConvertAll(rows, row => data[row].Moved(context.Meshes.InOutline)), context.Meshes.Outline, resolution);

    private WorkUnit Unit(string name, int[] rows, TensorMesh mesh, int firstValue, ModelSpace? space)
    {
        var (layout, solver) = (new DcLayout(Rows(rows)), context.Simulation.Solver);
        var indices = Array.ConvertAll(rows, row => firstValue + row);
        var problem = new DcProblem(layout, context.Earth, DcProblem.WithoutAir(mesh, context.Earth));
        name = $"{name}, {layout.Electrodes.Length} electrodes";
        if (space is not null)
        {
            return new DcInversionUnit(name, indices, mesh, problem, space, solver);
        }

        if (context.GivenMesh is not null)
        {
            return new DcForwardUnit(name, indices, mesh, [(problem, 1)], solver);
        }

        // The error falls with the square of the cell width, so Richardson's extrapolation from two meshes cancels most of it.
        var fine = DcMeshDesign.Halved(mesh);
        return new DcForwardUnit(name, indices, fine, [(problem, -1.0 / 3), (new(layout, context.Earth, fine), 4.0 / 3)], solver);
    }

    /// <summary>Halves the data by place for as long as their mesh is large and halving shrinks it, as on a long oblique line.</summary>
    private IEnumerable<int[]> Divide(int[] rows, DcResolution resolution)
    {
        double Cells(int[] part) => Design(part, resolution).Cells;
        var cells = Cells(rows);
        if (survey.KeepsOneMesh || cells <= resolution.Cells || rows.Length < 2 * FewestRows)
        {
            return [rows];
        }

        Vector3D Place(int row)
        {
            var (a, m) = DcLayout.Couples(data[row])
                .Select(couple => (couple.Current, couple.Potential)).MinBy(couple => (couple.Current - couple.Potential).Length());
            return 0.5 * (a + m);
        }
        var spread = Box.Around(rows.Select(Place)).Diagonal;
        var axis = Enumerable.Range(0, 3).MaxBy(a => spread[a]);
        int[][] halves = [.. rows.OrderBy(row => Place(row)[axis]).Chunk((rows.Length + 1) / 2).Select(half => half.Order().ToArray())];
        return halves.Average(Cells) < 0.7 * cells || cells > Overdraft * resolution.Cells
            ? halves.SelectMany(half => Divide(half, resolution))
            : [rows];
    }

    private Mesh Build(int[] rows, DcResolution resolution)
    {
        var wishes = new TensorDesign();
        Limited(rows, resolution, warns: true).AddTo(wishes);
        return context.Meshes.Build(wishes);
    }

    private DcMeshDesign Limited(int[] rows, DcResolution resolution, bool warns)
    {
        var design = Design(rows, resolution).LimitedTo(Overdraft * resolution.Cells);
        if (warns && design.FallsShort)
        {
            context.Warn(
                "coarsened meshes",
                $"{survey.Locate(rows[0])}: its mesh was coarsened until cells are wider than an offset. Set mesh.accuracy to fine.");
        }

        return design;
    }

    private DcDatum[] Rows(int[] rows) => Array.ConvertAll(rows, row => data[row]);
}
