using System.Collections.Immutable;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Surveys over an earth model, and how their data are to be computed.</summary>
public sealed record Simulation(EarthModel Earth, ImmutableArray<Survey> Surveys)
{
    /// <summary>A mesh that is used as it is. Without one, that of the model's grid serves, or meshes are designed.</summary>
    public Mesh? Mesh { get; init; }

    /// <summary>Whether a model's grid is solved on designed meshes, and not on its own cells. <see cref="Mesh"/> goes first.</summary>
    public bool DesignsMeshes { get; init; }

    /// <summary>The kind of the designed meshes. A given mesh keeps its own.</summary>
    public MeshKind MeshKind { get; init; }

    /// <summary>
    /// Whether <see cref="MeshKind.Tensor"/> holds for the solves on any ground. Without this they take curvilinear meshes where the
    /// ground slopes or a body is not a box, and only the model's mesh stays a tensor mesh.
    /// </summary>
    public bool KeepsTensorMesh { get; init; }

    /// <summary>A surface for designed curvilinear meshes to follow, besides the model's.</summary>
    public Surface? MeshSurface { get; init; }

    /// <summary>Whether no direct current leaves the given mesh, as in a tank.</summary>
    public bool IsClosed { get; init; }

    /// <summary>The grid of controlled-source surveys.</summary>
    public EdgeScheme EdgeScheme { get; init; }

    /// <summary>Where the potentials of DC surveys live.</summary>
    public DcScheme DcScheme { get; init; }

    /// <summary>How fine the designed meshes are.</summary>
    public Accuracy Accuracy { get; init; }

    /// <summary>
    /// The part of each datum that its modelling error may be. Designed meshes are refined until it is, or the memory is spent.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Whether a forward job estimates its errors, and an inversion fits the data of finer meshes than those that steer it.
    /// Null stands for yes on designed meshes, and for no on a given one.
    /// </summary>
    public bool? ChecksMeshes { get; init; }

    /// <summary>How the linear systems are solved.</summary>
    public SolverType Solver { get; init; }

    /// <summary>What BiCGSTAB is preconditioned with.</summary>
    public Preconditioner Preconditioner { get; init; }

    internal bool HasGivenMesh => OwnMesh is not null;

    internal bool IsChecked => ChecksMeshes ?? !HasGivenMesh;

    /// <summary>The surveys, each with the place of its first value in the data vector.</summary>
    internal IEnumerable<(Survey Survey, int First)> SurveyParts() =>
        Surveys.Select((survey, index) => (survey, Surveys.Take(index).Sum(earlier => earlier.ValueCount)));

    /// <summary>The mesh that the job gives, by itself or with its model. Null when meshes are designed.</summary>
    internal Mesh? OwnMesh => Mesh ?? (DesignsMeshes ? null : Earth.Grid?.Mesh);

    internal MeshKind Kind => KindOf(OwnMesh);

    internal MeshKind KindOf(Mesh? mesh) => mesh switch
    {
        null => MeshKind,
        TensorMesh => MeshKind.Tensor,
        CurvilinearMesh => MeshKind.Curvilinear,
        TreeMesh => MeshKind.Octree,
        _ => MeshKind.Cylindrical,
    };
}

/// <summary>The kinds of mesh.</summary>
public enum MeshKind
{
    /// <summary>The product of three axes, which has the fastest solvers.</summary>
    Tensor = 0,

    /// <summary>Logically rectangular, and bent to follow surfaces.</summary>
    Curvilinear = 1,

    /// <summary>Boxes that are halved where the field needs it.</summary>
    Octree = 2,

    /// <summary>Rings around a vertical axis of symmetry.</summary>
    Cylindrical = 3,
}

/// <summary>The discretisations of Maxwell's equations for controlled sources.</summary>
public enum EdgeScheme
{
    /// <summary>E along the edges, and H across the faces.</summary>
    Yee = 0,

    /// <summary>All components of E at one set of points, and all of H at another.</summary>
    Lebedev = 1,

    /// <summary>A vector potential across the faces, and a scalar one in the cells.</summary>
    Potentials = 2,
}

/// <summary>The discretisations of the DC problem.</summary>
public enum DcScheme
{
    /// <summary>Potentials on the nodes.</summary>
    Nodal = 0,

    /// <summary>Potentials in the cells, and currents across the faces.</summary>
    CellCentred = 1,
}

/// <summary>What an inversion finds for each cell.</summary>
public enum CellParameters
{
    /// <summary>One factor on the conductivity, which keeps the starting model's anisotropy.</summary>
    Scalar = 0,

    /// <summary>The horizontal and the vertical conductivity.</summary>
    HorizontalVertical = 1,
}

/// <summary>The trade between time and error in a designed mesh.</summary>
public enum Accuracy
{
    /// <summary>Aims at errors of about 1 %.</summary>
    Normal = 0,

    /// <summary>For a first look: errors of a few per cent.</summary>
    Coarse = 1,

    /// <summary>About half the error of <see cref="Normal"/>.</summary>
    Fine = 2,
}

/// <summary>The cells that an inversion may change. Air never does.</summary>
public sealed record FreeRegion
{
    /// <summary>Only cells with their centre in this box change.</summary>
    public Box Box { get; init; } = Box.All;

    /// <summary>What may change in a cell.</summary>
    public CellParameters Parameters { get; init; }

    /// <summary>
    /// 1 for layers under each sounding, 2 for a section under each line, or 3. Null stands for 3, with a warning where that misleads.
    /// </summary>
    public int? Dimensions { get; init; }

    /// <summary>The direction in which sections do not change, in degrees clockwise from north. Null takes it across each line.</summary>
    public double? Strike { get; init; }

    /// <summary>The expected error of the flying heights in metres, if an inversion in one dimension is to find them.</summary>
    public double? HeightError { get; init; }

    /// <summary>Whether each magnetotelluric station has a real 2 × 2 matrix on its electric field, which is found too.</summary>
    public bool FindsDistortion { get; init; }

    /// <summary>
    /// Whether inductive surveys find the chargeability beside the conductivity, wherever the model has some to start from. Its time
    /// constants and exponents stay.
    /// </summary>
    public bool FindsChargeability { get; init; }

    /// <summary>For each cell of the given mesh, whether it may change. Empty means that all may.</summary>
    public ImmutableArray<bool> Mask { get; init; } = [];
}
