using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// The work unit of every method: some experiments that are solved in turn, and data that are fixed sums of their values. It is one
/// frequency, the frequencies of a transient, two meshes to extrapolate from, or a tile of soundings on meshes of their own.
/// </summary>
internal sealed class SurveyUnit(string name, Experiment[] parts, int[] dataIndices) : WorkUnit
{
    // The cruder transform errs at least so many times more.
    private const double CruderErrorFactor = 3;

    private readonly Experiment largest = parts.MaxBy(part => part.Arrangement.Mesh.CellCount)!;
    private IndexRuns? seen;

    public Experiment[] Parts => parts;

    public override string Name => name;

    public override Mesh Mesh => largest.Arrangement.Mesh;

    public override int[] DataIndices => dataIndices;

    public override int SourceCount => parts.Sum(part => part.SourceCount);

    public override int ReceiverCount => parts.Sum(part => part.ReceiverCount);

    public override IndexRuns? Seen => seen ??= largest.Arrangement.ModelSpace is not null
        ? SeenBy(parts.Select(part => part.Arrangement).Distinct().Select(own => own.CreateMap()!))
        : null;

    /// <summary>For a datum, its weights on the real numbers of all the parts in turn. Null takes them as they are.</summary>
    public Func<int, IEnumerable<Term>>? Weights { get; init; }

    /// <summary>Weights of a cruder time transform of the same numbers, which show the error of <see cref="Weights"/>.</summary>
    public Func<int, IEnumerable<Term>>? CruderWeights { get; init; }

    /// <summary>Whether its weights cancel the leading error of its meshes.</summary>
    public bool Extrapolates { get; init; }

    public EarthModel Earth => largest.Arrangement.Domain.Earth;

    /// <summary>The part of a datum that its iterations may leave undone.</summary>
    public double SolverError => largest.Precision.Fields.Error;

    /// <summary>The fields that are worth giving, each as a sum over the parts.</summary>
    public Snapshot[] Snapshots { get; init; } = [];

    public override FieldPlan? Fields =>
        Snapshots.Length > 0 && largest.Arrangement is { Domain.SheetLevel: null, Discretisation.FieldLocation: { } location }
            ? new(largest.Arrangement.Domain, location, Snapshots, (memoryLimit, keep) => Solve(null, null, memoryLimit, keep))
            : null;

    public override Work Work => new UnitWork(this).Whole;

    /// <summary>Where the real numbers of each part begin.</summary>
    private int[] Starts => field ??= StartsOf(parts);

    public override SurveyUnit At(MeshGrade grade)
    {
        var graded = parts.Select(part => part.Arrangement).Distinct().ToDictionary(own => own, own => own.At(grade));
        return With(name, [.. parts.Select(part => part with { Arrangement = graded[part.Arrangement] })]);
    }

    public SurveyUnit Named(string other) => With(other, parts);

    /// <summary>The unit with its values at other places of the data vector.</summary>
    public SurveyUnit Placed(Func<int, int> place) => With(name, parts, [.. dataIndices.Select(place)]);

    public override Division Divide(int count, int firstSlot) => UnitDivider.Divide(this, count, firstSlot);

    /// <summary>The values of its parts that a datum is made of.</summary>
    public IEnumerable<(int Part, int Value)> ValuesOf(int datum) => (Weights?.Invoke(datum) ?? [new(datum, 1)]).Select(term =>
    {
        var part = Array.BinarySearch(Starts, term.Index) is var found && found >= 0 ? found : ~found - 1;
        return (part, (term.Index - Starts[part]) / parts[part].Width);
    });

    /// <summary>The data, given the real numbers of all its parts in turn.</summary>
    public double[] Combine(double[] values, Func<int, IEnumerable<Term>>? others = null) => (others ?? Weights) is not { } weights
        ? values
        : [.. dataIndices.Select((_, datum) => weights(datum).Sum(term => term.Weight * values[term.Index]))];

    /// <inheritdoc cref="UnitSolution.TransformErrors"/>
    public double[]? TransformErrors(double[] values) =>
        CruderWeights is null ? null : TransformErrors(Combine(values, CruderWeights), Combine(values));

    public override UnitForecast Forecast(long memoryLimit)
    {
        // The other parts cost in proportion to their cells. What one has freed is not reclaimed before the next has begun.
        var (one, kept) = largest.Forecast(memoryLimit);
        double[] others = [.. parts.Select(part => (double)part.Arrangement.Mesh.CellCount / Mesh.CellCount).OrderDescending().Skip(1)];
        var setups = parts.Select(part => part.Arrangement).Distinct().Sum(own => (double)own.Mesh.CellCount / Mesh.CellCount);
        var alone = others is not [var next, ..] ? one : new(
            one.Solver,
            (int)((long)one.RightHandSides * SourceCount / largest.SourceCount),
            (long)((1 + next) * one.PeakBytes) + (parts.Length * kept),
            ((1 + others.Sum()) * (one.Seconds - one.SetupSeconds)) + (setups * one.SetupSeconds))
        {
            KeptBytes = (long)((1 + others.Sum()) * kept),
        };
        return Sweep.Of(parts, memoryLimit)?.Amend(alone) ?? alone;
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) =>
        Solve(model, previous as Solution, memoryLimit, keep: null);

    /// <summary>Weights may cancel most of the parts' values, but not of their errors.</summary>
    public override UnitSolution Draft(double[] model, UnitSolution? previous, long memoryLimit) =>
        Solve(model, previous as Solution, memoryLimit, keep: null, isDraft: Weights is null);

    private static double[] TransformErrors(double[] cruder, double[] data) =>
        [.. cruder.Zip(data, (crude, own) => Math.Abs(crude - own) / CruderErrorFactor)];

    private static int[] StartsOf(Experiment[] all)
    {
        var next = 0;
        return Array.ConvertAll(all, part => (next += part.RealCount) - part.RealCount);
    }

    private static IndexRuns SeenBy(IEnumerable<ModelMap> maps) => IndexRuns.Union([.. maps.Select(map => map.Runs)]);

    private SurveyUnit With(string newName, Experiment[] newParts, int[]? newIndices = null) =>
        new(newName, newParts, newIndices ?? dataIndices) { Weights = Weights, CruderWeights = CruderWeights, Extrapolates = Extrapolates };

    private Solution Solve(double[]? model, Solution? previous, long memoryLimit, Action<int, int, double[]>? keep, bool isDraft = false)
    {
        var solution = new Solution(this);
        try
        {
            if (Sweep.Of(parts, memoryLimit) is { } sweep)
            {
                var trial = new Trial(new(parts[0], memoryLimit), model, memoryLimit, solution.Log);
                Array.ForEach(sweep.Solve(trial, keep), findings => solution.Add(setup: null, findings));
                return solution;
            }

            Setup? setup = null;
            foreach (var (index, part) in parts.Index())
            {
                var earlier = previous?.Parts.ElementAtOrDefault(index);
                setup = setup?.Arrangement == part.Arrangement ? setup : earlier?.Setup ?? new(part, memoryLimit);
                var outcome = part.Solve(new(setup, model, memoryLimit, solution.Log)
                {
                    Previous = earlier?.Findings.WarmStart,
                    IsDraft = isDraft,
                    Keep = keep is null ? null : (source, field) => keep(index, source, field),
                });

                // Without sensitivities a set-up only saves the next model some work, which is not worth the memory of a whole tile.
                var isKept = model is not null && (outcome.Jacobian is not null || parts[0].Arrangement == parts[^1].Arrangement);
                solution.Add(isKept ? setup : null, outcome);
            }

            // This spares Seen from making the maps again.
            seen ??= solution.Parts.TrueForAll(part => part is { Setup.Map: not null, Findings.Jacobian: not null })
                ? SeenBy(solution.Parts.Select(part => part.Setup!.Map!).Distinct())
                : null;
            return solution;
        }
        catch
        {
            solution.Dispose();
            throw;
        }
    }

    /// <summary>A solved part. A forward run keeps no set-up.</summary>
    private sealed record Part(Setup? Setup, Findings Findings)
    {
        public Jacobian Jacobian => Findings.Jacobian ?? throw new InvalidOperationException("A forward run keeps no sensitivities.");

        /// <summary>The parameters that its products take and give.</summary>
        public IndexRuns Parameters => Jacobian.Kept ?? Setup!.Map!.Runs;
    }

    private sealed class Solution(SurveyUnit unit) : UnitSolution
    {
        private readonly bool hasManyParts = unit.Parts.Length > 1;

        public List<Part> Parts { get; } = [];

        public List<SolveRecord> Log { get; } = [];

        public override double[] Data => field ??= Combine(Parts.SelectMany(part => part.Findings.Values));

        public override double[]? TransformErrors => Parts.TrueForAll(part => part.Findings.CruderValues is not null)
            ? SurveyUnit.TransformErrors(Combine(Parts.SelectMany(part => part.Findings.CruderValues!)), Data)
            : unit.TransformErrors([.. Parts.SelectMany(part => part.Findings.Values)]);

        public override double[]? TerrainData => Parts.TrueForAll(part => part.Findings.TerrainValues is not null)
            ? Combine(Parts.SelectMany(part => part.Findings.TerrainValues!))
            : null;

        public override bool IsDraft => Parts.Exists(part => part.Findings.IsDraft);

        public override long Bytes =>
            Parts.Sum(part => (part.Findings.Jacobian?.Bytes ?? 0) + (part.Findings.WarmStart?.Bytes ?? 0)) +
            Parts.Select(part => part.Setup).Distinct().Sum(setup => 2L * sizeof(double) * setup?.Arrangement.Mesh.CellCount ?? 0);

        private int ParameterCount => Parts[0].Setup?.Arrangement.Space?.Count ?? 0;

        public void Add(Setup? setup, Findings outcome)
        {
            Parts.Add(new(setup, outcome));
            Condense(Parts[^1]);
        }

        public override double[] Multiply(double[] modelVector) => Combine(Parts.SelectMany(part =>
        {
            var product = part.Jacobian is CellJacobian onCells
                ? onCells.MultiplyWhole(modelVector)
                : part.Jacobian.Multiply(part.Parameters.Gather(modelVector));
            Condense(part);
            return product;
        }));

        public override double[] MultiplyTransposed(double[] dataVector) =>
            MultiplyTransposed(dataVector, IndexRuns.Between(0, ParameterCount));

        public override double[] MultiplyTransposed(double[] dataVector, IndexRuns places)
        {
            var isWhole = Parts.TrueForAll(part => part.Jacobian is CellJacobian);
            var (weights, first, total) = (Distribute(dataVector), 0, new double[isWhole ? ParameterCount : places.Count]);
            foreach (var part in Parts)
            {
                var own = weights[first..(first += part.Findings.Values.Length)];
                if (!own.AsSpan().ContainsAnyExcept(0))
                {
                    continue;
                }

                if (isWhole)
                {
                    ((CellJacobian)part.Jacobian).AddTransposed(own, total);
                }
                else
                {
                    part.Parameters.Add(part.Jacobian.MultiplyTransposed(own), places, total);
                    Condense(part);
                }
            }

            return total.Length == places.Count ? total : places.Pack<double>(total);
        }

        /// <summary>Many parts are summed up, with one record for each solver.</summary>
        public override SolveRecord[] TakeSolves()
        {
            SolveRecord[] taken = !hasManyParts ? [.. Log] : [.. Log.GroupBy(solve => solve.Solver).Select(same => new SolveRecord(
                unit.Name,
                same.Key,
                same.Sum(solve => solve.RightHandSides),
                same.Max(solve => solve.Iterations),
                same.Max(solve => solve.Residual),
                same.Sum(solve => solve.Seconds)))];
            Log.Clear();
            return taken;
        }

        public override void Dispose() => Parts.ForEach(part =>
        {
            part.Findings.Jacobian?.Dispose();
            part.Findings.WarmStart?.ReleaseFields();
        });

        /// <summary>Many parts cannot all keep their solvers, nor their fields once they have rows.</summary>
        private void Condense(Part part)
        {
            if (hasManyParts && part.Findings is { Jacobian: { } jacobian, WarmStart: { } warm })
            {
                jacobian.Condense();
                if (jacobian is StoredJacobian or TrimmedJacobian)
                {
                    warm.ReleaseFields();
                }
            }
        }

        private double[] Combine(IEnumerable<double> ofParts) => unit.Combine([.. ofParts]);

        /// <summary>The transpose of <see cref="Combine"/>.</summary>
        private double[] Distribute(double[] onData)
        {
            if (unit.Weights is not { } weights)
            {
                return onData;
            }

            var onValues = new double[Parts.Sum(part => part.Findings.Values.Length)];
            foreach (var (datum, factor) in onData.Index().Where(one => one.Item != 0))
            {
                foreach (var (index, weight) in weights(datum))
                {
                    onValues[index] += weight * factor;
                }
            }

            return onValues;
        }
    }
}
