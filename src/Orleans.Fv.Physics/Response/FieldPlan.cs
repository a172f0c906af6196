using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The field at a frequency, at a time, or with neither the steady one. Only the first is complex.</summary>
/// <param name="Frequency">In Hz.</param>
/// <param name="Time">In seconds.</param>
/// <param name="Weight">The factor on the solution of each of a unit's experiments.</param>
internal sealed record Snapshot(double? Frequency, double? Time, Func<int, Complex> Weight);

/// <summary>A unit's fields at the cells' centres: by snapshot, real or imaginary part, source, cell and component.</summary>
/// <param name="domain">Their mesh and their sources.</param>
/// <param name="location">Where a solution lies on that mesh: complex on its edges, or real on its nodes.</param>
/// <param name="snapshots">The fields.</param>
/// <param name="solve">Solves the unit within so many bytes, and lends out the solution of each experiment and source.</param>
internal sealed class FieldPlan(
    Domain domain, Location location, Snapshot[] snapshots, Func<long, Action<int, int, double[]>, UnitSolution> solve)
{
    public Mesh Mesh => domain.Mesh;

    public IEnumerable<string> Sources => domain.Sources.Select(source => source.Name);

    public Snapshot[] Snapshots => snapshots;

    /// <summary>The real numbers of all the fields.</summary>
    public long Count => snapshots.Sum(CountOf);

    private int Components => location == Location.Edges ? 3 : 1;

    private long PartLength => (long)domain.Sources.Length * Mesh.CellCount * Components;

    public long CountOf(Snapshot snapshot) => PartLength * (snapshot.Frequency is null ? 1 : 2);

    /// <summary>The same fields, for a unit whose solution is made of this one's.</summary>
    public FieldPlan Giving(Func<UnitSolution, UnitSolution> derive) =>
        new(domain, location, snapshots, (memoryLimit, keep) => derive(solve(memoryLimit, keep)));

    /// <summary>Solves the unit, and adds its fields to a vector from some place on.</summary>
    public UnitSolution Solve(long memoryLimit, double[] values, int first)
    {
        var average = location == Location.Edges ? Mesh.AverageEdgeToCell : Mesh.AverageNodeToCell;
        var (real, imaginary) = (new double[average.RowCount], new double[average.RowCount]);
        return solve(memoryLimit, (part, source, solution) =>
        {
            if (Array.TrueForAll(snapshots, snapshot => snapshot.Weight(part) == 0))
            {
                return;
            }

            solution = location == Location.Edges && Mesh is CurvilinearMesh ? AlongTrueEdges(solution) : solution;
            average.Multiply(solution.AsSpan(0, average.ColumnCount), real);
            if (location == Location.Edges)
            {
                average.Multiply(solution.AsSpan(average.ColumnCount), imaginary);
            }

            var start = first + ((long)source * real.Length);
            foreach (var snapshot in snapshots)
            {
                var weight = snapshot.Weight(part);
                for (var i = 0; i < real.Length; i++)
                {
                    var value = weight * new Complex(real[i], imaginary[i]);
                    var at = start + (i % Mesh.CellCount * Components) + (i / Mesh.CellCount);
                    values[at] += value.Real;
                    if (snapshot.Frequency is not null)
                    {
                        values[at + PartLength] += value.Imaginary;
                    }
                }

                start += CountOf(snapshot);
            }
        });
    }

    /// <summary>A bent mesh is solved on its straight twin.</summary>
    private double[] AlongTrueEdges(double[] solution) =>
        [.. solution.Select((value, index) => value / Mesh.BentEdge(index % (solution.Length / 2)).Tangent.Length())];
}
