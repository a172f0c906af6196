using System.Diagnostics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The waves of one source in lossless ground, as functions of cos t√A from one Lanczos recursion on Lebedev's grid.</summary>
/// <param name="placed">The mesh, and a link for each row.</param>
/// <param name="waveform">The source's history.</param>
/// <param name="rows">Each datum, with its place in the data vector.</param>
internal sealed class WaveUnit(FdemUnit placed, Waveform waveform, (int DataIndex, TdemDatum Datum)[] rows) : WorkUnit
{
    private const double Settled = 1e-3;

    public override string Name => $"waves, {placed.SourceNames}";

    public override Mesh Mesh => placed.Mesh;

    public override int[] DataIndices { get; } = Array.ConvertAll(rows, row => row.DataIndex);

    public override UnitForecast Forecast(long memoryLimit) => new(SolverType.Lanczos, 1, 10 * placed.FieldBytes, 2e-5 * Mesh.CellCount);

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
    {
        var (clock, earth) = (Stopwatch.StartNew(), placed.Simulation.Earth);
        var scheme = new LebedevScheme(earth, (TensorMesh)Mesh, placed.Frequency);
        var (sensors, start) = (new FdemSensors(placed, scheme), new double[3 * scheme.Grid.Places]);
        sensors.Currents[0].AddTo(start, 1 / EdgeCoefficients.Epsilon0);

        // E = −current ∗ cos Ωt, and B is the integral of −curl E.
        double Mode(TdemDatum datum, double eigenvalue) =>
            waveform.Oscillation(WavePlanner.SpeedOfLight * Math.Sqrt(eigenvalue), datum, integrals: (int)datum.Component / 3 % 2);
        double Gain(TdemDatum datum) => datum.Component switch
        {
            <= TdemComponent.Ez => -1,
            <= TdemComponent.Hz => 1 / EdgeCoefficients.Mu0,
            _ => earth.MaterialAt(datum.At).Permeability.Diagonal((int)datum.Component % 3),
        };
        var (values, steps, change) = scheme.Grid.Recursion(scheme.Reluctivities, scheme.Permittivity!, sensors.Receivers).Evaluate(
            start,
            [.. rows.Select((row, i) =>
                (sensors.Readings[i].Receiver, (Func<double, double>)(value => Mode(row.Datum, value)), (int)row.Datum.Component / 3))],
            Settled);
        return new ForwardSolution(
            [.. rows.Zip(values, (row, value) => Gain(row.Datum) * value)],
            [new(Name, SolverType.Lanczos, 1, steps, change, clock.Elapsed.TotalSeconds)]);
    }
}
