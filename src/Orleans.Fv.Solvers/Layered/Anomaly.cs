using System.Numerics;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The edges on which a model departs from its layered background, the departure Δ, and an iteration's vectors there.</summary>
internal sealed class Anomaly : IDisposable
{
    private readonly CellRange whole;
    private bool isReleased;

    /// <param name="edges">The edges. They fill their bounds if Δ has a curl.</param>
    /// <param name="departure">Δ within those bounds.</param>
    /// <param name="whole">The mesh.</param>
    public Anomaly(EdgePatches edges, EdgeStencil departure, CellRange whole)
    {
        (Edges, Departure, this.whole) = (edges, departure, whole);

        // Each solve writes these before it reads them.
        double[] Vector() => LargeArray.AllocateUncleared(2 * edges.Count);
        (Scattering, Residual, Direction, Image) = (Vector(), Vector(), Vector(), Vector());
        (Work, Diagonal) = (LargeArray.Allocate(2 * edges.Count), LargeArray.Allocate(2 * edges.Count));
        if (departure.HasCurl)
        {
            return;
        }

        var inBox = new EdgeField(edges.Count == Box.EdgeCount ? Work : LargeArray.Allocate(2 * Box.EdgeCount), Box);
        for (var axis = 0; axis < 3; axis++)
        {
            departure.RealMass?[axis].CopyTo(inBox.Values, Box.FirstEdge(axis));
            departure.ImaginaryMass[axis].CopyTo(inBox.Values, Box.EdgeCount + Box.FirstEdge(axis));
        }

        inBox.ClearSurfaceOf(whole);
        edges.Gather(inBox, Diagonal);
        LargeArray.Release(inBox.Values == Work ? null : inBox.Values);
    }

    public EdgePatches Edges { get; }

    public CellRange Box => Edges.Bounds;

    public EdgeStencil Departure { get; }

    /// <summary>Δ, if it is diagonal; otherwise zeros.</summary>
    public double[] Diagonal { get; }

    public double[] Scattering { get; }

    public double[] Residual { get; }

    public double[] Direction { get; }

    /// <summary>A₀ times the direction.</summary>
    public double[] Image { get; }

    public double[] Work { get; }

    public PatchedField Of(double[] vector) => new(vector, Edges);

    /// <summary>Sets product to Δ x.</summary>
    public void Depart(double[] x, double[] product)
    {
        if (Departure.HasCurl)
        {
            Departure.Apply(x, product);
            new EdgeField(product, Box).ClearSurfaceOf(whole);
            return;
        }

        Workers.ForChunks(Edges.Count, 1 << 15, (start, count) =>
        {
            var (diagonal, half) = (Diagonal, Edges.Count);
            var i = start;
            for (; i + Vector<double>.Count <= start + count; i += Vector<double>.Count)
            {
                Vector<double> a = new(diagonal, i), b = new(diagonal, half + i), re = new(x, i), im = new(x, half + i);
                ((a * re) - (b * im)).CopyTo(product, i);
                ((a * im) + (b * re)).CopyTo(product, half + i);
            }

            for (; i < start + count; i++)
            {
                var value = new Complex(diagonal[i], diagonal[half + i]) * new Complex(x[i], x[half + i]);
                (product[i], product[half + i]) = (value.Real, value.Imaginary);
            }
        });
    }

    public void Dispose()
    {
        if (!Interlocked.Exchange(ref isReleased, true))
        {
            LargeArray.Release(Scattering, Residual, Direction, Image, Work, Diagonal);
        }
    }
}
