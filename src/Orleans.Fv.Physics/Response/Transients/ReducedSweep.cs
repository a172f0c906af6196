using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Solvers;
using Complex = System.Numerics.Complex;

namespace Orleans.Fv.Physics;

/// <summary>
/// Every frequency of a sounding from one real factorisation. With z = iω over the rate of that factorisation, a reading is
/// h(z) = h(1) − (z − 1) v₁ᵀ M u(z), where u and v are the fields of its source and its receiver. Both lie in one Krylov space, so the
/// error of a reading is about the square of theirs.
/// </summary>
internal sealed class ReducedSweep : IDisposable
{
    private const int FirstCheck = 8, StepsBetweenChecks = 2, UsualSteps = 20, MostSteps = 60;

    // The work on the basis grows with the square of the sensors.
    private const int MostSensors = 6;
    private const double SecondsPerProductEntry = 6e-10;

    // A value that changes its sign, or is zero by symmetry, is measured against this part of what its sensors read of themselves.
    private const double Floor = 0.01;

    private const double MostResidual = 1e-6;

    private readonly TransientExperiment experiment;
    private readonly Setup setup;
    private readonly ShiftedLanczos space;
    private readonly double[][] fields;
    private (double[] Values, Matrix<double> Vectors, double[][] Starts) modes;

    private ReducedSweep(TransientExperiment experiment, Setup setup, ShiftedSystem system)
    {
        SparseVector[] sensors = [.. setup.Sources, .. setup.Receivers];
        (this.experiment, this.setup, space) = (experiment, setup, new(system, sensors, MostSteps));
        fields = Array.ConvertAll(sensors, _ => new double[2 * system.Length]);
    }

    /// <summary>Null if it does not apply.</summary>
    public static (double Seconds, long Bytes)? Cost(Arrangement arrangement, LinearSystem system)
    {
        var sensors = arrangement.Sources.Length + arrangement.Receivers.Length;
        if (system is not ITensorEdgeSystem edges || sensors > MostSensors)
        {
            return null;
        }

        var (setup, pass, bytes) = ShiftedSystem.Cost(edges);
        return (
            setup + (UsualSteps * pass) + (SecondsPerProductEntry * Math.Pow(UsualSteps * sensors, 2) * edges.Mesh.EdgeCount / 2),
            bytes + ShiftedLanczos.BytesFor(edges.Mesh.EdgeCount, sensors, MostSteps));
    }

    /// <summary>Grows the space until the values settle. Null if they do not, or if the factorisation is not accurate.</summary>
    public static ReducedSweep? TryCreate(TransientExperiment experiment, Trial trial, LinearSystem system)
    {
        var clock = Stopwatch.StartNew();
        using var shifted = new ShiftedSystem(system);
        var sweep = new ReducedSweep(experiment, trial.Setup, shifted);
        if (sweep.space.Residual < MostResidual && sweep.Settle() is { } steps)
        {
            var name = $"{experiment.Arrangement.SourceNames} at all times";
            trial.Log.Add(new(name, SolverType.Lanczos, sweep.fields.Length, steps, sweep.space.Residual, clock.Elapsed.TotalSeconds));
            return sweep;
        }

        sweep.Dispose();
        return null;
    }

    /// <summary>Its fields hold until the next call.</summary>
    public Harmonic At(double frequency, bool hasFields)
    {
        var (shift, gains) = Gains(frequency);
        for (var sensor = 0; sensor < fields.Length && hasFields; sensor++)
        {
            var start = modes.Starts[sensor];
            Vector<double> InBasis(Func<Complex, double> part) =>
                modes.Vectors * Vector<double>.Build.Dense(gains.Length, mode => start[mode] * part(gains[mode]));
            space.Expand([.. InBasis(gain => gain.Real), .. InBasis(gain => gain.Imaginary)], fields[sensor]);
        }

        var readings = experiment.Arrangement.Readings.Select((reading, index) =>
            setup.Calibrated(index, Read(reading.Source, setup.Sources.Length + reading.Receiver, shift, gains)));
        return new([.. readings], fields);
    }

    public void Dispose() => space.Dispose();

    /// <summary>z − 1, and the factor by which it changes each mode.</summary>
    private (Complex Shift, Complex[] Gains) Gains(double frequency)
    {
        var shift = new Complex(-1, frequency / experiment.Frequency);
        return (shift, Array.ConvertAll(modes.Values, value => 1 / (1 + (shift * value))));
    }

    private Complex Read(int source, int receiver, Complex shift, Complex[] gains)
    {
        var sum = Complex.Zero;
        for (var mode = 0; mode < gains.Length; mode++)
        {
            sum += modes.Starts[source][mode] * modes.Starts[receiver][mode] * gains[mode];
        }

        return space.Couplings[source][receiver] - (shift * sum);
    }

    private int? Settle()
    {
        var (values, calm) = (new double[experiment.Values.Length], 0);
        for (var step = 1; step <= MostSteps; step++)
        {
            space.Grow();
            if (step >= FirstCheck && step % StepsBetweenChecks == 0)
            {
                modes = space.Modes();
                var (latest, sizes) = Evaluate();
                var isCalm = latest.Index().All(one => Math.Abs(one.Item - values[one.Index]) <= experiment.Settled * sizes[one.Index]);
                (values, calm) = (latest, isCalm ? calm + 1 : 0);
                if (calm == 2)
                {
                    return step;
                }
            }
        }

        return null;
    }

    private (double[] Values, double[] Sizes) Evaluate()
    {
        var gains = Array.ConvertAll(experiment.Frequencies, Gains);
        var spectra = Array.ConvertAll(experiment.Frequencies, frequency => At(frequency, hasFields: false).Readings);
        Complex[][] ofItself = [.. gains.Select(at => fields.Select((_, one) => Read(one, one, at.Shift, at.Gains)).ToArray())];
        double[] values = [.. experiment.Values.Select(value => TransientExperiment.Sum(spectra, value.Reading, value.Weights))];
        double Yardstick(TransientValue value)
        {
            var reading = experiment.Arrangement.Readings[value.Reading];
            double Own(int sensor) => Math.Sqrt(Math.Abs(TransientExperiment.Sum(ofItself, sensor, value.Weights)));
            return Floor * Own(reading.Source) * Own(setup.Sources.Length + reading.Receiver);
        }

        return (values, [.. experiment.Values.Select((value, index) => Math.Max(Math.Abs(values[index]), Yardstick(value)))]);
    }
}
