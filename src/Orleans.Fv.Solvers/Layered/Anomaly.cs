using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The box in which a model departs from its layered background, the departure Δ, and an iteration's vectors there.</summary>
internal sealed class Anomaly : IDisposable
{
    private bool isReleased;

    public Anomaly(CellRange box, EdgeStencil departure, CellRange whole)
    {
        (Box, Departure) = (box, departure);
        double[] Vector() => LargeArray.Allocate(2 * box.EdgeCount);
        (Scattering, Residual, Direction, Image, Work, Diagonal) = (Vector(), Vector(), Vector(), Vector(), Vector(), Vector());
        for (var axis = 0; axis < 3 && !departure.HasCurl; axis++)
        {
            departure.RealMass?[axis].CopyTo(Diagonal, box.FirstEdge(axis));
            departure.ImaginaryMass[axis].CopyTo(Diagonal, box.EdgeCount + box.FirstEdge(axis));
        }

        Of(Diagonal).ClearSurfaceOf(whole);
    }

    public CellRange Box { get; }

    public EdgeStencil Departure { get; }

    /// <summary>Δ, if it is diagonal; otherwise zeros.</summary>
    public double[] Diagonal { get; }

    public double[] Scattering { get; }

    public double[] Residual { get; }

    public double[] Direction { get; }

    /// <summary>A₀ times the direction.</summary>
    public double[] Image { get; }

    public double[] Work { get; }

    public EdgeField Of(double[] vector) => new(vector, Box);

    public void Dispose()
    {
        if (!Interlocked.Exchange(ref isReleased, true))
        {
            LargeArray.Release(Scattering, Residual, Direction, Image, Work, Diagonal);
        }
    }
}
