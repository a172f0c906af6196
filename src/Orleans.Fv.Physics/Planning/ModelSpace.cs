using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// The parameters of an inversion: the natural logarithm of the conductivity in each free cell of the model's mesh.
/// A parameter scales all three axes of its cell, so the anisotropy of the starting model is kept.
/// </summary>
internal sealed class ModelSpace
{
    private readonly double[] startConductivity;

    private ModelSpace(TensorMesh mesh, double[] startConductivity, int[] freeCells)
    {
        this.startConductivity = startConductivity;
        Mesh = mesh;
        FreeCells = freeCells;
        Start = Array.ConvertAll(freeCells, cell => Math.Log(startConductivity[cell]));
    }

    public TensorMesh Mesh { get; }

    /// <summary>The cell of each parameter, in ascending order.</summary>
    public int[] FreeCells { get; }

    /// <summary>The starting model, which is also the reference.</summary>
    public double[] Start { get; }

    public int Count => FreeCells.Length;

    /// <summary>Whether the optimiser takes one Jᵀ·w at each model and no other product. Planning decides it.</summary>
    public bool NeedsGradientsOnly { get; set; }

    public static ModelSpace Create(PlanningContext context, IEnumerable<ISurveyPlanner> planners, FreeRegion region)
    {
        var mesh = context.ModelMesh ?? DesignMesh(planners, region);
        if (!region.Mask.IsEmpty && region.Mask.Length != context.ModelMesh?.CellCount)
        {
            throw new InputException(
                $"inversion.mask has {region.Mask.Length} cells, but the given mesh has {context.ModelMesh?.CellCount ?? 0}. " +
                "Give the mesh that the mask was made for as mesh.file.");
        }

        var conductivity = CellMaterials.Paint(context.Earth, mesh).HorizontalConductivity();
        int[] free = [.. Enumerable.Range(0, mesh.CellCount).Where(cell =>
            !CellMaterials.IsAir(conductivity[cell]) &&
                (region.Mask.IsEmpty || region.Mask[cell]) && region.Box.Contains(mesh.CellCentre(cell)))];
        return free.Length > 0
            ? new(mesh, conductivity, free)
            : throw new InputException(
                $"No cell is free to change: the region ({region.Box}) and the mask leave only air or nothing of the mesh ({mesh.Bounds}). " +
                "Widen inversion.region; z is elevation, so depths are negative.");
    }

    /// <summary>The horizontal conductivity of every cell of the mesh, fixed ones and air included.</summary>
    public double[] Conductivity(ReadOnlySpan<double> model)
    {
        var conductivity = (double[])startConductivity.Clone();
        for (var p = 0; p < Count; p++)
        {
            conductivity[FreeCells[p]] = Math.Exp(model[p]);
        }

        return conductivity;
    }

    private static TensorMesh DesignMesh(IEnumerable<ISurveyPlanner> planners, FreeRegion region)
    {
        var design = new TensorDesign();
        foreach (var planner in planners)
        {
            planner.DesignModelMesh(design);
        }

        design.FollowSides(region.Box);
        return design.Build();
    }
}
