using System.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>An arrangement with its mesh painted and its sensors placed. A unit's frequencies and models all share it.</summary>
internal sealed class Setup
{
    // A calibrated reading is gain × (reading − offset) + exact. None of them depends on the model, so derivatives stay exact.
    private readonly (double Gain, Complex Offset, double Exact)[] calibrations;

    public Setup(Experiment first, long memoryLimit)
    {
        Arrangement = first.Arrangement;
        Scheme = Arrangement.Discretisation.Create(Arrangement.Domain);
        Map = Arrangement.CreateMap();
        Receivers = Array.ConvertAll(Arrangement.Receivers, Scheme.Place);
        Sources = Arrangement.IsReciprocal ? Receivers : [.. Arrangement.Sources.Where(one => one is not PlaneWave).Select(Scheme.Place)];
        calibrations = [.. Arrangement.Readings.Select(_ => (1.0, Complex.Zero, 0.0))];
        if (Arrangement.Readings.Any(reading => reading.Calibration != Calibration.None) && Scheme.Uniform(first.Frequency) is { } medium)
        {
            Calibrate(medium, first.Precision.Calibration, memoryLimit);
        }
    }

    public Arrangement Arrangement { get; }

    public IScheme Scheme { get; }

    public ModelMap? Map { get; }

    /// <summary>The weights of the sources; plane waves have none.</summary>
    public SparseVector[] Sources { get; }

    public SparseVector[] Receivers { get; }

    /// <summary>The readings over ground of 1 Ωm under the model's topography, if the calibration has found them.</summary>
    public Complex[]? TerrainReadings { get; private set; }

    public static Complex Read(SparseVector receiver, double[] field, bool isComplex) =>
        isComplex ? receiver.DotComplex(field) : receiver.Dot(field);

    public SparseVector ReceiverOf(int reading) => Receivers[Arrangement.Readings[reading].Receiver];

    public double Gain(int reading) => calibrations[reading].Gain;

    /// <summary>The part of a raw reading that does not count.</summary>
    public Complex Offset(int reading) => calibrations[reading].Offset;

    public Complex Calibrated(int reading, Complex raw) => (Gain(reading) * (raw - Offset(reading))) + calibrations[reading].Exact;

    private void Calibrate(UniformMedium medium, Tolerance tolerance, long memoryLimit)
    {
        var (onMesh, rest) = (new Complex[calibrations.Length], new Complex[calibrations.Length]);
        int[] calibrated =
            [.. Enumerable.Range(0, calibrations.Length).Where(i => Arrangement.Readings[i].Calibration != Calibration.None)];
        var problems = new List<Problem>();
        foreach (var readings in calibrated.GroupBy(index => Arrangement.Readings[index].Source))
        {
            var source = Arrangement.Sources[readings.Key];
            void Accept(double[] field, Complex[] values) =>
                readings.ToList().ForEach(index => values[index] = Read(ReceiverOf(index), field, medium.System.IsComplex));
            void Pose(Action<double[]> write, Complex[] values) =>
                problems.Add(new($"{source.Name} in a uniform medium", write, field => Accept(field, values)) { Tolerance = tolerance });

            if (medium.Solution is { } known)
            {
                Accept(known(source), onMesh);
            }
            else
            {
                Pose(vector => Sources[readings.Key].AddTo(vector), onMesh);
            }

            if (medium.WriteRest is { } writeRest)
            {
                Pose(vector => writeRest(source, vector), rest);
            }
        }

        if (problems.Count > 0)
        {
            using var solver = new SystemSolver(medium.System, medium.Solver, memoryLimit, new());
            solver.Solve([.. problems]);
        }

        TerrainReadings = medium.TerrainConductivity is null ? null : new Complex[calibrations.Length];
        foreach (var index in calibrated)
        {
            var (source, receiver, calibration) = Arrangement.Readings[index];
            var exact = medium.Exact(Arrangement.Sources[source], Arrangement.Receivers[receiver]) + rest[index].Real;
            calibrations[index] = calibration == Calibration.Ratio ? (exact / onMesh[index].Real, 0, 0) : (1, onMesh[index], exact);
            TerrainReadings?[index] = exact * medium.TerrainConductivity!.Value;
        }
    }
}
