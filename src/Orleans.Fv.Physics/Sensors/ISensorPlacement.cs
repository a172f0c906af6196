using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Turns sources and receivers into weights on the edges of a mesh.</summary>
internal interface ISensorPlacement
{
    /// <summary>Reads E along a direction.</summary>
    SparseVector ElectricField(Vector3D at, Vector3D direction);

    /// <summary>Reads curl E along a direction.</summary>
    SparseVector Curl(Vector3D at, Vector3D direction);

    /// <summary>The inverse of the relative permeability at a point.</summary>
    SymmetricTensor Reluctivity(Vector3D at);

    /// <summary>The integral of a source's current density against each edge's basis function.</summary>
    SparseVector Current(Source source);
}
