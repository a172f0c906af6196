using System.Diagnostics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Transients on Lebedev's grid, with all the times of a source from one Lanczos recursion. It starts from the part of the source's
/// current that is free of divergence, which takes one solve in the DC limit. Air would make the recursion endless.
/// </summary>
/// <param name="name">What the unit is.</param>
/// <param name="band">The mesh, and a row for each channel.</param>
/// <param name="waveform">The sources' history.</param>
/// <param name="rows">For each datum its place in the data vector, and its channel.</param>
internal sealed class LanczosUnit(string name, FdemUnit band, Waveform waveform, (int DataIndex, int Channel, TdemDatum Datum)[] rows)
    : WorkUnit
{
    private const double Settled = 1e-3;

    // ωμσL² for the whole mesh in the solve that stands for DC. It is a hundredth of the slowest mode's, and errs by the square of that.
    private const double Induction = 0.2;

    public override string Name => name;

    public override Mesh Mesh => band.Mesh;

    public override int[] DataIndices { get; } = Array.ConvertAll(rows, row => row.DataIndex);

    private EarthModel Earth => band.Simulation.Earth;

    /// <summary>Whether a model has no air, and no contrast that would take the recursion far longer than a sweep.</summary>
    public static bool Suits(EarthModel earth) => double.IsPositiveInfinity(earth.HighestGround()) && earth.Grid is null &&
        earth.Materials().Select(material => material.Conductivity.Zz).ToArray() is var values && values.Max() < 1e3 * values.Min();

    public override UnitForecast Forecast(long memoryLimit)
    {
        var one = band.Forecast(memoryLimit);
        return one with { PeakBytes = one.PeakBytes + (3 * band.FieldBytes), Seconds = 5 * one.Seconds };
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
    {
        var omega = 2 * Math.PI * StaticLimit.Frequency(Earth, Mesh, Induction);
        var scheme = new LebedevScheme(Earth, (TensorMesh)Mesh, omega / (2 * Math.PI));
        var (sensors, data, records) = (new FdemSensors(band, scheme), new double[rows.Length], new List<SolveRecord>());
        using var solver = new SystemSolver(scheme.Assemble(null, null).System, band.Simulation.Solver, memoryLimit, new());
        foreach (var (source, current) in sensors.Currents.Index())
        {
            double[] steady = [];
            records.AddRange(solver.Solve([new($"{band.Sources[source].Name} at DC", vector =>
                current.AddTo(vector), field => steady = [.. field]) { Tolerance = new(1e-7, 0) }]));

            // The real part of that field gives H, and the imaginary part E.
            var (clock, half) = (Stopwatch.StartNew(), steady.Length / 2);
            System.Numerics.Tensors.TensorPrimitives.Multiply(steady.AsSpan(half), omega * EdgeCoefficients.Mu0, steady.AsSpan(half));
            int[] own = [.. Enumerable.Range(0, rows.Length).Where(row => sensors.Readings[rows[row].Channel].Source == source)];
            var (values, steps, change) = Decay(scheme, sensors, current, steady, own);
            foreach (var (row, value) in own.Zip(values))
            {
                var (datum, link, receiver) =
                    (rows[row].Datum, band.Links[rows[row].Channel], sensors.Receivers[sensors.Readings[rows[row].Channel].Receiver]);
                data[row] = datum.Component switch
                {
                    <= TdemComponent.Ez =>
                        value + (waveform.Response(double.PositiveInfinity, datum, isSlope: false) * receiver.Dot(steady.AsSpan(half))),
                    <= TdemComponent.Hz => (value / EdgeCoefficients.Mu0) + (waveform.InitialCurrent * receiver.Dot(steady)),
                    _ => value * Earth.MaterialAt(link.At).Permeability.Diagonal(link.Datum.Component.Axis()),
                };
            }

            var label = FormattableString.Invariant($"{records[^1].Label}, then {steps} Lanczos steps to a change of {change:0.0e0}");
            records[^1] = records[^1] with { Label = label, Seconds = records[^1].Seconds + clock.Elapsed.TotalSeconds };
        }

        return new ForwardSolution(data, records);
    }

    private (double[] Values, int Steps, double Change) Decay(
        LebedevScheme scheme, FdemSensors sensors, SparseVector current, double[] steady, int[] own)
    {
        var (grid, start) = (scheme.Grid, new double[steady.Length / 2]);
        current.AddTo(start);
        for (var place = 0; place < grid.Places; place++)
        {
            var field = Vectors.Triple(steady, start.Length + (3 * place));
            Vectors.AddTriple(start, 3 * place, grid.Volume((2 * place) + 1) * scheme.Conductivity[place].Times(field));
        }

        double Mode(TdemDatum datum, double eigenvalue)
        {
            var rate = Math.Max(eigenvalue / EdgeCoefficients.Mu0, 1e-7 / (datum.Time + datum.Duration - waveform.Start));
            return datum.Component switch
            {
                <= TdemComponent.Ez =>
                    waveform.Response(rate, datum, isSlope: false) - waveform.Response(double.PositiveInfinity, datum, isSlope: false),
                <= TdemComponent.Hz => (waveform.Response(rate, datum, isSlope: false) - waveform.InitialCurrent) / rate,
                _ => waveform.Response(rate, datum, isSlope: true) / rate,
            };
        }

        return grid.Recursion(scheme.Reluctivities, scheme.Conductivity, sensors.Receivers).Evaluate(
            start,
            [.. own.Select(row => (sensors.Readings[rows[row].Channel].Receiver,
                (Func<double, double>)(value => Mode(rows[row].Datum, value)), (int)rows[row].Datum.Component / 3))],
            Settled);
    }
}
