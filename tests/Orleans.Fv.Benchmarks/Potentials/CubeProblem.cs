using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Benchmarks;

/// <summary>How a solve ended.</summary>
/// <param name="Iterations">Null if it did not converge.</param>
/// <param name="Seconds">Of the processor, with the preconditioner's set-up.</param>
internal sealed record Count(int? Iterations, double Seconds)
{
    public override string ToString() => Iterations is { } count ? $"{count}" : "nc";
}

/// <summary>A problem of Haber and Ascher's section 5, as docs/numerics/potentials.md reads it: a body in a half-space under air.</summary>
/// <param name="Mesh">It fills [−1, 1]³.</param>
/// <param name="Omega">ω in rad/s.</param>
/// <param name="Mu">The body's relative permeability.</param>
/// <param name="Sigma">The body's conductivity over the host's.</param>
internal sealed record CubeProblem(TensorMesh Mesh, double Omega, double Mu, double Sigma)
{
    private const double Host = 1e-3;

    // Stands for zero: ωμσL² is at most 1e-3 in every problem, and mostly far less.
    private const double StaticOmega = 1e-4;
    private static readonly Tolerance Accuracy = new(1e-7, 0);

    /// <summary>Whether half of the ground's cells, at random, take the place of the cube.</summary>
    public bool IsRandom { get; init; }

    /// <summary>Whether loops around the mesh make a uniform H, in place of an electric dipole.</summary>
    public bool IsMagnetic { get; init; }

    private double Frequency => Math.Max(Omega, StaticOmega) / (2 * Math.PI);

    private CellProperties Materials => field ??= Paint();

    public static TensorMesh Uniform(int cells) => Cube(Axis.Uniform(-1, 1, cells));

    /// <summary>32³ cells: 16 equal ones on each axis, and 8 on each side that widen by 1.2.</summary>
    public static TensorMesh Graded()
    {
        double[] half = [.. Enumerable.Range(0, 16).Select(i => Math.Pow(1.2, Math.Max(0, i - 7)))];
        return Cube(Axis.FromWidths(-1, [.. half.Reverse().Concat(half).Select(width => width / half.Sum())]));
    }

    public Count Potentials(Preconditioner preconditioner, int mostIterations = 800)
    {
        var scheme = Scheme(preconditioner);
        return Iterate(() => scheme.Assemble(Frequency, ConductivityChange.None), source => Write(scheme.Place, source), mostIterations);
    }

    public Count PlainField(int mostIterations)
    {
        var scheme = Scheme(Preconditioner.Ssor);
        var potentials = new double[2 * scheme.Grid.Size];
        Write(scheme.Place, potentials);
        return Iterate(
            () => new PlainFieldSystem(
                scheme.Grid.CurlCurl(Materials.Permeability!.Diagonal), scheme.Admittances(Frequency, Materials)),
            source => Array.Copy(potentials, source, scheme.Grid.FaceCount),
            mostIterations);
    }

    /// <summary>Yee's grid, with the solver that a job would choose among the iterative ones and the direct one.</summary>
    public Count Default()
    {
        var (start, reluctivity) =
            (Environment.CpuUsage.TotalTime, Materials.Permeability!.Diagonal.Select(cells => Array.ConvertAll(cells, mu => 1 / mu)));
        var omega = 2 * Math.PI * Frequency;
        var system = new EdgeSystem(Mesh, new(omega, Materials.Conductivity.Diagonal, reluctivity, Materials.Permittivity!.Diagonal));
        using var solver = new SystemSolver(system, SolverType.Auto, 4L << 30, new());
        var placement = new StencilPlacement(Mesh, Materials);
        var record = solver.Solve([new("the source", source => Write(placement.Place, source), _ => { }) { Tolerance = Accuracy }])[0];
        return new(record.Solver == SolverType.Direct ? 0 : record.Iterations, (Environment.CpuUsage.TotalTime - start).TotalSeconds);
    }

    private static TensorMesh Cube(Axis axis) => new(axis, axis, axis);

    private static Count Iterate(Func<LinearSystem> assemble, Action<double[]> write, int mostIterations)
    {
        var (start, system) = (Environment.CpuUsage.TotalTime, assemble());
        var source = new double[system.Length];
        write(source);
        var attempt = new Attempt(
            new("the source", write, _ => { }) { Tolerance = Accuracy }, source, new double[source.Length], true, (_, _) => true)
        {
            MostIterations = mostIterations,
            IterationsWithoutProgress = mostIterations,
        };
        using var solver = system.Offers()[0].Create();
        solver.Solve([attempt]);
        var holds = attempt.Outcome == Outcome.Converged &&
            system.Residual(source, attempt.Solution, new double[source.Length]) < 3 * Accuracy.Residual * attempt.SourceNorm;
        return new(holds ? attempt.Iterations : null, (Environment.CpuUsage.TotalTime - start).TotalSeconds);
    }

    private GaugeScheme Scheme(Preconditioner preconditioner) => new(
        new(new(new() { Layers = [new(0, Material.FromResistivity(1 / Host))] }, []) { Preconditioner = preconditioner }, Mesh, []),
        Materials);

    private void Write(Func<Source, SparseVector> place, double[] vector)
    {
        var centres = Mesh.Axes[0].Centres;
        var (low, high, below) = (centres[1], centres[^2], centres[(centres.Length / 2) - 1]);
        IEnumerable<Source> sources = IsMagnetic
            ? centres[1..^1].Select((y, j) => new Wire(
                "loop", [new(low, y, low), new(high, y, low), new(high, y, high), new(low, y, high), new(low, y, low)],
                    Mesh.Axes[1].Widths[j + 1]))
            : [new ElectricDipole("dipole", new(0, 0, 3 * below), Vector3D.Unit(0), 1)];
        foreach (var source in sources)
        {
            place(source).AddTo(vector);
        }
    }

    private CellProperties Paint()
    {
        var random = new Random(1);
        var cells = Enumerable.Range(0, Mesh.CellCount).Select(Mesh.CellCentre).Select(at => (
            IsAir: at.Z > 0,
            IsBody: at.Z < 0 &&
                (IsRandom ? random.Next(2) == 1 : Math.Max(Math.Abs(at.X), Math.Max(Math.Abs(at.Y), Math.Abs(at.Z + 0.5))) < 0.25)))
            .ToArray();
        return new(
            new(AxisValues.Isotropic([.. cells.Select(cell => cell.IsAir ? Material.AirConductivity : cell.IsBody ? Sigma * Host : Host)])),
            new(AxisValues.Isotropic([.. cells.Select(cell => cell.IsBody ? Mu : 1)])),
            new(AxisValues.Isotropic([.. cells.Select(_ => 1.0)])));
    }
}
