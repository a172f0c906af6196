using System.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The field on the edges that a problem's probes read, where all of them are those of an <see cref="Anomaly"/>. There it follows
/// from the iteration's own steps, so a reading takes no further solve of the background.
/// </summary>
internal sealed class ProbedEdges(int[] inMesh, int[] inBox)
{
    private readonly Complex[] values = new Complex[inMesh.Length];

    /// <summary>Null if an edge lies outside the patches.</summary>
    public static ProbedEdges? Within(EdgePatches box, CellRange whole, int[] edges) =>
        Array.ConvertAll(edges, edge => box.EdgeOf(whole, edge)) is var inBox && !inBox.Contains(-1) ? new(edges, inBox) : null;

    /// <summary>Takes the values of a field on the box.</summary>
    public void Set(double[] field)
    {
        Array.Clear(values);
        Add(Complex.One, field);
    }

    public void Add(Complex step, double[] direction)
    {
        for (var n = 0; n < values.Length; n++)
        {
            values[n] += step * new Complex(direction[inBox[n]], direction[(direction.Length / 2) + inBox[n]]);
        }
    }

    /// <summary>Writes them into a vector on the whole mesh.</summary>
    public void WriteTo(double[] solution)
    {
        for (var n = 0; n < values.Length; n++)
        {
            (solution[inMesh[n]], solution[(solution.Length / 2) + inMesh[n]]) = (values[n].Real, values[n].Imaginary);
        }
    }
}
