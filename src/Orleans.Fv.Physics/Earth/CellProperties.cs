using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>An earth model on the cells of a mesh.</summary>
/// <param name="Conductivity">In S/m, and at rest if it is dispersive.</param>
/// <param name="Permeability">Relative; null where it is 1 throughout.</param>
/// <param name="Permittivity">Relative; null where it is 0 throughout.</param>
internal sealed record CellProperties(TensorValues Conductivity, TensorValues? Permeability = null, TensorValues? Permittivity = null)
{
    // A smaller step between cells is taken for a gradient in the model.
    private const double InterfaceRatio = 1.3;

    // A dispersion is measured against a phase of milliradians, so a smaller step counts.
    private const double DispersionRatio = 1.05;

    // A forecast and a solve paint the same mesh. A large one is painted twice, since its properties would outlive its unit.
    private const int MostRememberedCells = 1_000_000;

    private static readonly ConditionalWeakTable<Mesh, ConditionalWeakTable<EarthModel, CellProperties>> Painted = [];

    // These are apart, since a painting that waited for its dispersion would keep its own mesh alive.
    private static readonly ConditionalWeakTable<Mesh, ConditionalWeakTable<EarthModel, CellDispersion>> Dispersions = [];

    /// <summary>The part of each cell that is not open air; null if the model's interfaces all lie along the mesh's axes.</summary>
    public double[]? GroundShare { get; init; }

    /// <summary>Null if the model is not chargeable. It takes further paintings, which wait until it is first asked for.</summary>
    public CellDispersion? Dispersion => LateDispersion?.Value;

    private Lazy<CellDispersion>? LateDispersion { get; init; }

    /// <summary>The properties of a scheme that takes whole tensors.</summary>
    public static CellProperties Whole(EarthModel earth, Mesh mesh)
    {
        CellProperties AtRest(EarthModel model) =>
            mesh is CurvilinearMesh bent ? BentPainter.Paint(model, bent) : LinePainter.Paint(model, mesh);
        T Remembered<T>(ConditionalWeakTable<Mesh, ConditionalWeakTable<EarthModel, T>> known, Func<T> make)
            where T : class => mesh.CellCount > MostRememberedCells ? make() : known.GetOrCreateValue(mesh).GetValue(earth, _ => make());
        var cells = Remembered(Painted, () => AtRest(earth));
        return cells.Dispersed(
            earth, () => Remembered(Dispersions, () => new(earth, cells.Conductivity, other => AtRest(other).Conductivity)));
    }

    public static CellProperties Of(
        SymmetricTensor[] conductivity, SymmetricTensor[]? permeability, SymmetricTensor[]? permittivity, double[] groundShare)
    {
        static TensorValues? Packed(SymmetricTensor[]? cells) => cells is null ? null : TensorValues.Of(cells);
        return new(TensorValues.Of(conductivity), Packed(permeability), Packed(permittivity)) { GroundShare = groundShare };
    }

    /// <summary>Those of a scheme that takes only their diagonals, which a blocky model gives exactly and quickly.</summary>
    public static CellProperties AlongAxes(EarthModel earth, Mesh mesh) => earth.IsBlocky() && mesh is TensorMesh tensor
        ? BlockPainter.Paint(earth, tensor).Dispersed(earth, other => BlockPainter.Paint(other, tensor).Conductivity)
        : Whole(earth, mesh);

    public static CellProperties Air(int cells) => new(TensorValues.Isotropic(Material.AirConductivity, cells));

    /// <summary>The same with the dispersion of the model that was painted, given what paints the conductivity of any.</summary>
    public CellProperties Dispersed(EarthModel earth, Func<EarthModel, TensorValues> paint) =>
        Dispersed(earth, () => new(earth, Conductivity, paint));

    /// <summary>The properties of a changed model at one frequency. A conductivity's imaginary part is ωε₀ times a permittivity.</summary>
    public CellProperties At(double frequency, ConductivityChange change)
    {
        var (real, imaginary) = change.Apply(this, frequency);
        var permittivity = imaginary?.Times(1 / (2 * Math.PI * frequency * EdgeCoefficients.Epsilon0)).Plus(Permittivity) ?? Permittivity;
        return this with { Conductivity = real, Permittivity = permittivity, LateDispersion = null };
    }

    /// <summary>Whether the ground's surface passes through a cell.</summary>
    public bool IsCut(int cell) => GroundShare?[cell] is > 0 and < 1;

    /// <summary>Whether an interface lies between two cells, so that a field has a kink or a jump there.</summary>
    public bool Differ(int one, int other)
    {
        bool Steps(TensorValues? property) => property?.Diagonal is { } values && Enumerable.Range(0, 3).Any(axis =>
            Math.Max(values[axis][one], values[axis][other]) > InterfaceRatio * Math.Min(values[axis][one], values[axis][other]));
        return Steps(Conductivity) || Steps(Permeability) || Steps(Permittivity) ||
            (Dispersion?.Differ(one, other, DispersionRatio) ?? false);
    }

    /// <summary>The geometric mean of the conductivities along x and y.</summary>
    public double[] HorizontalConductivity()
    {
        var (alongX, alongY, _) = Conductivity.Diagonal;
        return alongX == alongY ? alongX : [.. alongX.Zip(alongY, (x, y) => Math.Sqrt(x * y))];
    }

    private CellProperties Dispersed(EarthModel earth, Func<CellDispersion> dispersion) =>
        earth.IsChargeable() ? this with { LateDispersion = new(dispersion) } : this;
}
