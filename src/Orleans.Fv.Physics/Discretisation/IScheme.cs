using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>What a scheme is set up for: the model on a mesh, and the sources that drive it.</summary>
internal sealed record Domain(Simulation Simulation, Mesh Mesh, Source[] Sources)
{
    public Domain(Simulation simulation, GradedMesh mesh, Source[] sources)
        : this(simulation, mesh.Mesh, sources) => Remesh = mesh.Make;

    /// <summary>Makes its mesh at another grade.</summary>
    private Func<MeshGrade, Mesh> Remesh { get; init; } = GradedMesh.Fixed(Mesh).Make;

    /// <summary>The level on which sheets of current stand for the coils above, if they do.</summary>
    public double? SheetLevel { get; init; }

    /// <summary>Whether such a sheet must have its coil's whole moment, which is all that the late currents of a transient feel.</summary>
    public bool SheetsKeepMoments { get; init; }

    /// <summary>Whether the model is or will be rough everywhere, so that data must not depend on which steps are interfaces.</summary>
    public bool IsRough { get; init; }

    /// <summary>The cell of an inversion's model around a point, at whose sides E will jump; null if there is none.</summary>
    public Func<Vector3D, Box?> FreeCellAt { get; init; } = _ => null;

    public EarthModel Earth => Simulation.Earth;

    public Domain At(MeshGrade grade) => this with { Mesh = Remesh(grade), Remesh = next => Remesh(grade.Then(next)) };
}

/// <summary>
/// The symmetric equations A(m) u = q of one discretisation, with the starting model painted on its mesh. The interfaces that extend it
/// say what else a scheme can do.
/// </summary>
internal interface IScheme
{
    /// <summary>The weights w of a sensor. As a source it has q = w, and as a receiver it reads wᵀ u.</summary>
    SparseVector Place(Source sensor);

    LinearSystem Assemble(double frequency, ConductivityChange change);

    /// <summary>A uniform medium on the same mesh, if the readings in one have a closed form.</summary>
    UniformMedium? Uniform(double frequency);
}

/// <summary>A medium whose readings are known, so that solving it shows the error of the mesh.</summary>
/// <param name="System">Its equations.</param>
/// <param name="Solver">What solves them best.</param>
/// <param name="Exact">The true reading for a source and a receiver.</param>
internal sealed record UniformMedium(LinearSystem System, SolverType Solver, Func<Source, Source, double> Exact)
{
    /// <summary>Its conductivity, if it is isotropic ground under the model's topography.</summary>
    public double? TerrainConductivity { get; init; }

    /// <summary>The field of a source on the mesh, if that takes no solve.</summary>
    public Func<Source, double[]>? Solution { get; init; }

    /// <summary>Where the closed form leaves a smooth rest: writes the currents whose field is that rest, for a source.</summary>
    public Action<Source, double[]>? WriteRest { get; init; }
}

/// <summary>A scheme whose sensitivities take further solves.</summary>
internal interface IScatteringScheme : IScheme
{
    ISensitivity Differentiate(double frequency, ConductivityChange change);
}

/// <summary>The map from a step δp of the cells' log conductivity to the source −δA u of a field's change, and its transpose.</summary>
internal interface ISensitivity
{
    /// <summary>What writes the source (its second argument) for a field (its first).</summary>
    Action<double[], double[]> Scattering(double[] step);

    /// <summary>Adds gain × the derivative of adjointᵀ source by each entry of p.</summary>
    void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary);
}

/// <summary>A scheme whose receivers are all solved for as sources. A reading then changes by −wᵀ δA u, from two of its fields.</summary>
internal interface IReciprocalScheme : IScheme
{
    FormCosts Costs(FieldPairs pairs, int components);

    IFieldForms Forms(FieldPairs pairs, ConductivityChange change);
}

/// <summary>A scheme that takes a <see cref="PlaneWave"/> of each polarisation as its sources.</summary>
internal interface IPlaneWaveScheme : IScheme
{
    /// <param name="system">What the scheme has assembled for a model.</param>
    /// <param name="frequency">That of the system.</param>
    IExcitation Illuminate(LinearSystem system, double frequency);
}

/// <summary>The right-hand sides of a system. A source may come with a known field, and the system then gives only the rest.</summary>
internal interface IExcitation
{
    /// <summary>The known fields, each along its own axis of one vector; null if there are none.</summary>
    double[]? KnownFields => null;

    void WriteSource(int source, double[] vector);

    /// <summary>Makes a solution the whole field.</summary>
    void AddKnownField(int source, double[] field)
    {
    }

    /// <summary>Makes a whole field, of any model, a guess of the solution.</summary>
    void RemoveKnownField(int source, double[] field)
    {
    }

    /// <summary>For each source, the system's sensitivity with that of its known field added.</summary>
    Func<int, ISensitivity> Extend(ISensitivity ofSystem) => _ => ofSystem;

    /// <summary>Gives its arrays to later solves. Nothing may be asked of it afterwards.</summary>
    void Release()
    {
    }
}

/// <summary>A scheme that sums functions over its modes K x = λ M x by one Lanczos recursion, for all times at once.</summary>
internal interface IModalScheme : IScheme
{
    /// <summary>The recursion with M from the conductivity, or from the permittivity for lossless waves.</summary>
    SpectralLanczos Recursion(SparseVector[] receivers, bool isLossless);

    /// <summary>Adds M(σ) e to a real vector.</summary>
    void AddConduction(double[] electric, double[] currents);
}
