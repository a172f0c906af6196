namespace Orleans.Fv.Meshes;

/// <summary>A finite-volume mesh: scalars live in cells or on nodes, vectors along edges or across faces.</summary>
public abstract class Mesh
{
    private protected Mesh()
    {
    }

    /// <summary>The kind of mesh, as a job file names it.</summary>
    public abstract string Kind { get; }

    /// <summary>The number of cells.</summary>
    public abstract int CellCount { get; }

    /// <summary>The smallest box that holds the mesh.</summary>
    public abstract Box Bounds { get; }

    /// <summary>The centre of a cell.</summary>
    public abstract Vector3D CellCentre(int cell);

    /// <summary>The volume of a cell: an area in two dimensions and a length in one.</summary>
    public abstract double CellVolume(int cell);
}
