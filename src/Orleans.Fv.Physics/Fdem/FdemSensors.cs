using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// A unit's sources and receivers on its mesh; they do not change with the model. The unknown is u in A u = s, for a source's
/// current s, so that E = −iωμ₀ u and H = curl u / μ.
/// </summary>
internal sealed class FdemSensors
{
    private const double PartsPerMillion = 1e6;

    public FdemSensors(FdemUnit unit, IEdgeScheme scheme)
    {
        var placement = unit.SheetLevel is { } level ? new SheetPlacement((TensorMesh)unit.Mesh, level) : scheme.Placement;
        var (sourceIndex, receiverIndex) = (new Dictionary<int, int>(), new Dictionary<(Vector3D, int, bool), int>());
        var receivers = new List<SparseVector>();
        Currents = Array.ConvertAll(unit.Sources, placement.Current);
        Readings = [.. unit.Links.Select(link =>
        {
            var (at, axis, isElectric) = FdemUnit.ReceiverOf(link);
            sourceIndex.TryAdd(link.Datum.Source, sourceIndex.Count);
            if (receiverIndex.TryAdd((at, axis, isElectric), receivers.Count))
            {
                receivers.Add(isElectric ? placement.ElectricField(at, Vector3D.Unit(axis))
                    : placement.Curl(at, placement.Reluctivity(at).Times(Vector3D.Unit(axis))));
            }

            var gain = isElectric ? new Complex(0, -2 * Math.PI * unit.Frequency * EdgeCoefficients.Mu0) : 1;
            var primary = link.IsSecondary || link.Datum.Component.IsPpm() ? link.Source.FreeSpaceField(at)[axis] : 0;
            var reading = new Reading(
                sourceIndex[link.Datum.Source], receiverIndex[(at, axis, isElectric)], gain, link.IsSecondary ? primary : 0);
            return link.Datum.Component.IsPpm()
                ? reading with { Gain = gain * PartsPerMillion / primary, Base = link.IsSecondary ? 0 : -PartsPerMillion }
                : reading;
        })];
        Receivers = [.. receivers];
        RowsOfSource = Enumerable.Range(0, Readings.Length).ToLookup(row => Readings[row].Source);
        RowsOfReceiver = Enumerable.Range(0, Readings.Length).ToLookup(row => Readings[row].Receiver);
    }

    public SparseVector[] Currents { get; }

    public SparseVector[] Receivers { get; }

    /// <summary>One for each row of the unit.</summary>
    public Reading[] Readings { get; }

    public ILookup<int, int> RowsOfSource { get; }

    public ILookup<int, int> RowsOfReceiver { get; }

    /// <summary>Solves free space on the unit's mesh for the rows that subtract it.</summary>
    public List<SolveRecord> SolveFreeSpace(FdemUnit unit, IEdgeScheme scheme, long memoryLimit)
    {
        Problem[] problems = [.. RowsOfSource.Where(rows => rows.Any(row => unit.Links[row].IsSecondary)).Select(rows => new Problem(
            FormattableString.Invariant($"{unit.Sources[rows.Key].Name} at {unit.Frequency:G6} Hz in free space"),
            source => Currents[rows.Key].AddTo(source),
            field =>
            {
                foreach (var row in rows.Where(row => unit.Links[row].IsSecondary))
                {
                    Readings[row] = Readings[row] with { FreeSpace = Receivers[Readings[row].Receiver].DotComplex(field) };
                }
            }))];
        if (problems.Length == 0)
        {
            return [];
        }

        using var solver = new SystemSolver(scheme.FreeSpace(), SolverType.Auto, memoryLimit, new());
        return solver.Solve(problems);
    }

    /// <summary>A datum as Base + Gain × (receiver · u − FreeSpace), where u is the field of a source.</summary>
    public readonly record struct Reading(int Source, int Receiver, Complex Gain, double Base)
    {
        public Complex FreeSpace { get; init; }
    }
}
