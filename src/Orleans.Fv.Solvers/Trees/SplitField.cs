using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// A complex field a + G ψ with its two parts kept apart, or a residual r with its divergence Gᵀ r. So no curl is ever taken of a
/// gradient, and round-off cannot swamp the conductivity of air.
/// </summary>
internal sealed record SplitField(double[] Edges, double[] Nodes)
{
    public static SplitField On(Mesh mesh) => new(LargeArray.Allocate(2 * mesh.EdgeCount), LargeArray.Allocate(2 * mesh.NodeCount));

    public Complex Dot(SplitField other) =>
        Vectors.Dot(Edges, other.Edges, isComplex: true) + Vectors.Dot(Nodes, other.Nodes, isComplex: true);

    public void AddScaled(Complex factor, SplitField other)
    {
        Vectors.AddScaled(Edges, factor, other.Edges, isComplex: true);
        Vectors.AddScaled(Nodes, factor, other.Nodes, isComplex: true);
    }

    public void ScaleAndAdd(Complex factor, SplitField other)
    {
        Vectors.ScaleAndAdd(factor, Edges, other.Edges, isComplex: true);
        Vectors.ScaleAndAdd(factor, Nodes, other.Nodes, isComplex: true);
    }

    public void Clear()
    {
        Vectors.Clear(Edges);
        Vectors.Clear(Nodes);
    }
}
