using System.Numerics;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>The real part of a weighted sum of one reading over the frequencies of a <see cref="TransientExperiment"/>.</summary>
/// <param name="Reading">What is read.</param>
/// <param name="Weights">One for each frequency.</param>
/// <param name="CruderWeights">Those of a cruder transform, which shows the error of this one.</param>
internal sealed record TransientValue(int Reading, Complex[] Weights, Complex[] CruderWeights);

/// <summary>The readings at one frequency, and for sensitivities the fields of the sources and then of the receivers.</summary>
internal sealed record Harmonic(Complex[] Readings, double[][] Fields);

/// <summary>
/// All the gates of a sounding on its one small mesh. Its frequencies come from a <see cref="ReducedSweep"/> or, where that would cost
/// more or not fit, are solved in turn. Its Frequency stands for the rate of decay at which the former is factorised.
/// </summary>
internal sealed record TransientExperiment(Arrangement Arrangement, double Frequency, double[] Frequencies, TransientValue[] Values)
    : Experiment(Arrangement, Frequency)
{
    /// <summary>The relative change of the values at which a Krylov space is large enough.</summary>
    public required double Settled { get; init; }

    /// <summary>A Krylov space serves all frequencies only while the conductivity is the same at all of them.</summary>
    public required bool IsDispersive { get; init; }

    public override int ReceiverCount => Arrangement.Receivers.Length;

    public override int Width => 1;

    public override int RealCount => Values.Length;

    private int SolvedSensors => Arrangement.Sources.Length + (Arrangement.Space is null ? 0 : ReceiverCount);

    private long RowBytes => Arrangement.Space is null ? 0 : JacobianRows.BytesFor(Values.Length, Arrangement.Blocks * Cells);

    /// <summary>The fields of one frequency, the derivatives of the readings at all of them, and the rows.</summary>
    private long WorkingBytes => RowBytes + (sizeof(double) * (long)Cells *
        ((12 * (SolvedSensors + 2)) + (2 * Frequencies.Length * Arrangement.Readings.Length * Arrangement.Blocks)));

    private int Cells => Arrangement.Domain.Mesh.CellCount;

    public override IEnumerable<int> ReadingsOf(int value) => [Values[value].Reading];

    public override Experiment Only(int[] values) => this with { Values = Array.ConvertAll(values, value => Values[value]) };

    public override (UnitForecast Forecast, long KeptBytes) Forecast(long memoryLimit)
    {
        var system = Arrangement.Discretisation.Create(Arrangement.Domain).Assemble(Frequency, ConductivityChange.None);
        var (_, cost) = Choose(system, memoryLimit);
        return (cost with { Seconds = PaintingSeconds + cost.Seconds, KeptBytes = RowBytes }, RowBytes);
    }

    public override Findings Solve(Trial trial)
    {
        var setup = trial.Setup;
        var change = trial.Model is { } model ? setup.Map!.Change(model) : ConductivityChange.None;
        var system = setup.Scheme.Assemble(Frequency, change);
        var rows = trial.Model is null || Arrangement.Space is null ? null : new TransientRows(this, setup, change);
        using var reduced = Choose(system, trial.MemoryLimit).Reduces ? ReducedSweep.TryCreate(this, trial, system) : null;
        var spectra = new Complex[Frequencies.Length][];
        for (var k = 0; k < Frequencies.Length; k++)
        {
            var harmonic = reduced?.At(Frequencies[k], hasFields: rows is not null) ?? SolveAt(Frequencies[k], trial, change);
            spectra[k] = harmonic.Readings;
            rows?.Add(k, harmonic.Fields);
        }

        return new([.. Values.Select(value => Sum(spectra, value.Reading, value.Weights))], rows?.ToJacobian())
        {
            CruderValues = [.. Values.Select(value => Sum(spectra, value.Reading, value.CruderWeights))],
        };
    }

    /// <summary>A value, from the readings at each frequency.</summary>
    public static double Sum(Complex[][] spectra, int reading, Complex[] weights) =>
        weights.Select((weight, k) => (weight * spectra[k][reading]).Real).Sum();

    private (bool Reduces, UnitForecast Cost) Choose(LinearSystem system, long memoryLimit)
    {
        var asked = Arrangement.Domain.Simulation.Solver;
        using var solver = new SystemSolver(system, asked, memoryLimit - WorkingBytes, new());
        var (type, time, bytes) = solver.Forecast(SolvedSensors, willRoughen: Arrangement.ModelSpace is { NeedsEachRow: false });
        var seconds = Frequencies.Length * (AssemblySeconds + time.Setup + time.Seconds(SolvedSensors, Precision.Fields));
        return !IsDispersive && asked is SolverType.Auto or SolverType.Direct && ReducedSweep.Cost(Arrangement, system) is { } reduced &&
            reduced.Seconds < seconds && WorkingBytes + reduced.Bytes <= memoryLimit
            ? (true, new(SolverType.Lanczos, SourceCount, WorkingBytes + reduced.Bytes, AssemblySeconds + reduced.Seconds))
            : (false, new(type, Frequencies.Length * SourceCount, WorkingBytes + bytes, seconds));
    }

    private Harmonic SolveAt(double frequency, Trial trial, ConductivityChange change)
    {
        var (setup, sources) = (trial.Setup, Arrangement.Sources.Length);
        var harmonic = new Harmonic(new Complex[Arrangement.Readings.Length], new double[SolvedSensors][]);
        Problem Pose(int sensor)
        {
            var (weights, name) = sensor < sources
                ? (setup.Sources[sensor], Arrangement.Sources[sensor].Name)
                : (setup.Receivers[sensor - sources], $"a receiver of {Arrangement.SourceNames}");
            return new(Invariant($"{name} at {frequency:G6} Hz"), vector => weights.AddTo(vector), field => Accept(sensor, field))
            {
                Tolerance = Precision.Fields,
                Probes = [.. Arrangement.ReadingsOfSource[sensor].Select(one => new Probe(setup.ReceiverOf(one), setup.Offset(one)))],
            };
        }

        void Accept(int sensor, double[] field)
        {
            harmonic.Fields[sensor] = Arrangement.Space is null ? [] : [.. field];
            foreach (var reading in Arrangement.ReadingsOfSource[sensor])
            {
                harmonic.Readings[reading] = setup.Calibrated(reading, setup.ReceiverOf(reading).DotComplex(field));
            }
        }

        using var solver = new SystemSolver(
            setup.Scheme.Assemble(frequency, change), Arrangement.Domain.Simulation.Solver, trial.MemoryLimit - WorkingBytes, new());
        trial.Log.AddRange(solver.Solve([.. Enumerable.Range(0, SolvedSensors).Select(Pose)]));
        return harmonic;
    }
}
