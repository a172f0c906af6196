using System.Numerics;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>The computation under every method: solve A(m) u = q for each source, read the receivers, and combine the readings.</summary>
internal sealed record LinearExperiment(Arrangement Arrangement, double Frequency, IRule Rule) : Experiment(Arrangement, Frequency)
{
    // A uniform medium takes no more iterations than these, and none under sheets of current.
    private const double MostUniformIterations = 12;

    /// <summary>Whether its frequency stands for zero. With a small exponent, dispersion is felt at any that can be solved.</summary>
    public bool IsAtRest { get; init; }

    /// <summary>Whether it keeps its fields even for values alone, because the next model will be much the same.</summary>
    public bool StartsWarm { get; init; }

    public override int ReceiverCount => Arrangement.IsReciprocal ? 0 : Rule.ReceiverCount;

    public override int Width => Arrangement.IsReciprocal ? 1 : 2;

    public override int RealCount => Width * Rule.Count;

    public override IEnumerable<int> ReadingsOf(int value) => Rule.ReadingsOf(value);

    public override Experiment Only(int[] values)
    {
        if (Rule is not LinearRule linear)
        {
            return this with { Rule = new SelectedRule(Rule, values, values.SelectMany(ReadingsOf).DistinctBy(ReceiverOf).Count()) };
        }

        int[] readings = [.. values.SelectMany(ReadingsOf).Distinct().Order()];
        var rule = new LinearRule(
            values.Length,
            readings.DistinctBy(ReceiverOf).Count(),
            value => [.. linear.Terms(values[value]).Select(term => term with { Index = Array.BinarySearch(readings, term.Index) })],
            linear.Constant is { } constant ? value => constant(values[value]) : null);
        return this with { Arrangement = Arrangement.Only(readings), Rule = rule };

        int ReceiverOf(int reading) => Arrangement.Readings[reading].Receiver;
    }

    /// <summary>How it will use so many bytes, judged by the starting model.</summary>
    public SolveBudget Budget(long memoryLimit)
    {
        var scheme = Arrangement.Discretisation.Create(Arrangement.Domain);
        var system = scheme.Assemble(Frequency, ConductivityChange.None);
        var map = Arrangement.Space is null ? null : Arrangement.CreateMap();
        return new(this, scheme, system, map, memoryLimit);
    }

    public override (UnitForecast Forecast, long KeptBytes) Forecast(long memoryLimit)
    {
        var budget = Budget(memoryLimit);
        using var solver = budget.CreateSolver(new());
        var solves = SolvedSources(keepsFields: false).Length;

        // A design solves its starting model alone. An inversion sets its meshes up once for all its models.
        var willRoughen = Arrangement.ModelSpace is { NeedsEachRow: false };
        var (type, time, bytes) = solver.Forecast(solves + budget.SensitivitySolves, willRoughen);
        var setup = willRoughen && Arrangement.Space is not null ? 0 : SetupSeconds(time);
        var seconds = setup + AssemblySeconds + time.Setup + time.Seconds(solves, Precision.Fields) +
            time.Seconds(budget.SensitivitySolves, budget.StoresRows ? Precision.Rows : Precision.Products) + budget.ProductSeconds;

        // An adjoint Jacobian keeps its solver, unless rows take its place.
        var peak = budget.PeakBytes(bytes);
        var kept = budget.KeptBytes + (budget is { StoresRows: false, SensitivitySolves: > 0 } ? bytes : 0);
        return (new(type, solves, peak, seconds) { SetupSeconds = setup, KeptBytes = kept }, budget.KeptBytes);
    }

    public override Findings Solve(Trial trial)
    {
        var (setup, sourceCount) = (trial.Setup, Arrangement.Sources.Length);
        var change = (trial.Model is { } model ? setup.Map!.Change(model) : ConductivityChange.None) with { IsAtRest = IsAtRest };
        var system = setup.Scheme.Assemble(Frequency, change);
        var budget = new SolveBudget(this, setup.Scheme, system, setup.Map, trial.MemoryLimit);
        var warm = new WarmStart(
            trial.Previous?.Experience.Copy() ?? new(), new double[sourceCount][],
            [.. trial.Previous?.Adjoints ?? new double[sourceCount][]]);
        var hasGuesses = trial.Previous?.Fields.Any(own => own is not null) == true;
        trial = trial with { IsDraft = trial.IsDraft && hasGuesses };
        warm.Experience.Share = trial.IsDraft ? DraftStop.ShareOfIterations : 1;
        var excitation = Arrangement.Sources[0] is PlaneWave
            ? ((IPlaneWaveScheme)setup.Scheme).Illuminate(system, Frequency)
            : new Currents(setup.Sources);
        var isDifferentiated = trial.Model is not null && Arrangement.Space is not null;
        var forms = isDifferentiated ? budget.CreateForms(change) : null;
        var solver = budget.CreateSolver(warm.Experience);
        var readings = new Complex[Arrangement.Readings.Length];
        try
        {
            var sources = SolvedSources(trial.Keep is not null);
            var problems = Array.ConvertAll(sources, source => Problem(trial, excitation, source, Accept));
            trial.Log.AddRange(trial.Sweep?.Solve(system, solver, [.. problems.Zip(sources.Select(source => setup.Sources[source]))])
                ?? solver.Solve(problems, budget.SensitivitySolves));
        }
        catch
        {
            solver.Dispose();
            forms?.Dispose();
            throw;
        }

        var values = Jacobian.Flatten(Rule.Combine(readings), system.IsComplex);
        var overTerrain = setup.TerrainReadings is { } known ? Jacobian.Flatten(Rule.Combine(known), system.IsComplex) : null;
        if (!isDifferentiated || forms is not null)
        {
            solver.Dispose();
        }

        if (!isDifferentiated)
        {
            return new(values, WarmStart: StartsWarm ? warm : null) { TerrainValues = overTerrain };
        }

        var derivative = Rule.Differentiate(readings);
        Jacobian jacobian = forms is not null
            ? new ReciprocalJacobian(setup, derivative, forms, budget.KeptBytes)
            : new AdjointJacobian(this, trial with { Previous = null }, derivative, solver, excitation, change, warm);
        jacobian = !budget.StoresRows ? jacobian
            : Precision.Negligible > 0 ? new TrimmedJacobian(jacobian, setup.Map!.Runs, Precision.Negligible)
            : new StoredJacobian(jacobian);
        return new(values, jacobian, warm) { TerrainValues = overTerrain, IsDraft = trial.IsDraft };

        void Accept(int source, double[] field)
        {
            foreach (var reading in Arrangement.ReadingsOfSource[source])
            {
                readings[reading] = setup.Calibrated(reading, Setup.Read(setup.ReceiverOf(reading), field, system.IsComplex));
            }

            trial.Keep?.Invoke(source, field);
            forms?.Keep(source, field);
            if (isDifferentiated ? forms is null : StartsWarm)
            {
                Vectors.Copy(field, warm.Fields[source] = LargeArray.AllocateUncleared(field.Length));
            }
        }
    }

    public string Label(string what) => Arrangement.IsReciprocal ? $"the electrode at {what}" : Invariant($"{what} at {Frequency:G6} Hz");

    /// <summary>The time of its <see cref="Setup"/>, whose calibration solves a uniform medium for each source.</summary>
    private double SetupSeconds(SolveTime time)
    {
        var solves = Arrangement.Readings.Where(one => one.Calibration != Calibration.None).DistinctBy(one => one.Source).Count();
        var most = Arrangement.Domain.SheetLevel is null ? MostUniformIterations : 0;
        var uniform = time with { Iterations = Math.Min(time.Iterations, most) };
        return PaintingSeconds + (solves == 0 ? 0 : AssemblySeconds + uniform.Setup + uniform.Seconds(solves, Precision.Fields));
    }

    /// <summary>A source that nothing reads is there as a receiver, whose field only sensitivities need.</summary>
    private int[] SolvedSources(bool keepsFields) => [.. Enumerable.Range(0, Arrangement.Sources.Length)
        .Where(source => keepsFields || Arrangement is { Space: not null, IsReciprocal: true } ||
            Arrangement.ReadingsOfSource.Contains(source))];

    private Problem Problem(Trial trial, IExcitation excitation, int source, Action<int, double[]> accept)
    {
        double? Size(int reading) => Arrangement.Yardsticks?[Arrangement.Readings[reading].Receiver].Average(
            receiver => trial.Setup.Receivers[receiver].DotComplex(excitation.KnownFields).Magnitude);
        void WriteGuess(double[] guess)
        {
            Vectors.Copy(trial.Previous!.Fields[source]!, guess);
            excitation.RemoveKnownField(source, guess);
        }

        void Accept(double[] solution)
        {
            excitation.AddKnownField(source, solution);
            accept(source, solution);
        }

        return new(Label(Arrangement.Sources[source].Name), vector => excitation.WriteSource(source, vector), Accept)
        {
            SourceIndices = excitation is Currents ? trial.Setup.Sources[source].Indices : null,
            Tolerance = Precision.Fields,
            IsDraft = trial.IsDraft,
            WriteGuess = trial.Previous?.Fields[source] is null ? null : WriteGuess,
            Probes = [.. Arrangement.ReadingsOfSource[source].Select(
                reading => new Probe(trial.Setup.ReceiverOf(reading), trial.Setup.Offset(reading)) { Size = Size(reading) })],
        };
    }

    private sealed class Currents(SparseVector[] sources) : IExcitation
    {
        public void WriteSource(int source, double[] vector) => sources[source].AddTo(vector);
    }
}
