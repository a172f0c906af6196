namespace Orleans.Fv.Physics;

/// <summary>How fine a DC mesh is.</summary>
/// <param name="CellsPerSpacing">The cells between an electrode and the nearest one that it is measured against.</param>
/// <param name="Growth">By what part of the distance from an electrode cells widen.</param>
/// <param name="PaddingGrowth">The same, far from the electrodes.</param>
/// <param name="Cells">The size above which the data are shared out among several meshes.</param>
internal sealed record DcResolution(double CellsPerSpacing, double Growth, double PaddingGrowth, double Cells)
{
    /// <summary>Whether nodes are still spent on the electrodes when the mesh has had to be coarsened.</summary>
    public bool FollowsWhenCoarsened { get; init; } = true;

    /// <summary>For the coarser of the two meshes of a forward run.</summary>
    public static DcResolution Forward(Accuracy accuracy) => accuracy switch
    {
        Accuracy.Coarse => new(1.5, 0.45, 0.8, 5e4),
        Accuracy.Fine => new(3.5, 0.2, 0.45, 3e5),
        _ => new(2.5, 0.3, 0.6, 1.2e5),
    };

    public static DcResolution Inversion(Accuracy accuracy) => accuracy switch
    {
        Accuracy.Coarse => new(1.2, 0.3, 0.6, 1e5),
        Accuracy.Fine => new(3, 0.15, 0.35, 6e5),
        _ => new(2, 0.2, 0.45, 2.5e5),
    };

    /// <summary>
    /// For a forward run on one assembled mesh. Cells that the ground's surface cuts are less accurate, and rings cost little.
    /// </summary>
    public static DcResolution Assembled(Accuracy accuracy, MeshKind kind)
    {
        var scale = accuracy switch { Accuracy.Coarse => 1.6, Accuracy.Fine => 0.7, _ => 1 };
        return kind switch
        {
            MeshKind.Octree => new(8 / scale, 0.16 * scale, 0.22 * scale, 1e6 / Math.Pow(scale, 3)),
            MeshKind.Cylindrical => new(16 / scale, 0.06 * scale, 0.15 * scale, 1e9),
            _ => new(4 / scale, 0.22 * scale, 0.4 * scale, 1e5 / Math.Pow(scale, 3)),
        };
    }

    /// <summary>For the one mesh of an assembled inversion, whose stored Jacobian grows with the cells times the data.</summary>
    public static DcResolution AssembledInversion(Accuracy accuracy, MeshKind kind, int data)
    {
        var scale = accuracy switch { Accuracy.Coarse => 1.4, Accuracy.Fine => 0.75, _ => 1 };
        return kind == MeshKind.Cylindrical
            ? new(6 / scale, 0.12 * scale, 0.25 * scale, 1e9)
            : new((kind == MeshKind.Octree ? 4 : 2.5) / scale, 0.25 * scale, 0.75 * scale, Math.Min(8e4, 2.5e8 / data) / Math.Pow(scale, 3))
            {
                FollowsWhenCoarsened = false,
            };
    }
}
