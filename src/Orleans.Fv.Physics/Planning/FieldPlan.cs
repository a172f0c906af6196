using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The fields that a unit can give.</summary>
/// <param name="Mesh">Where they lie.</param>
/// <param name="Sources">A name for each.</param>
/// <param name="Frequency">That of E on the edges, or null for potentials on the nodes.</param>
/// <param name="Solve">Solves the unit within so many bytes, and lends each source's field to an action.</param>
internal sealed record FieldPlan(Mesh Mesh, string[] Sources, double? Frequency, Func<long, Action<int, double[]>, UnitSolution> Solve)
{
    /// <summary>The real numbers of all the fields at the cells' centres.</summary>
    public long Count => (long)Sources.Length * Mesh.CellCount * (Frequency is null ? 1 : 6);
}
