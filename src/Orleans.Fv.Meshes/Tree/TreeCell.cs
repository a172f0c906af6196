namespace Orleans.Fv.Meshes;

/// <summary>A cell of a <see cref="TreeMesh"/>: the indices of its lowest base cell, and the base cells along each of its sides.</summary>
public readonly record struct TreeCell(int I, int J, int K, int Size)
{
    internal int this[int axis] => axis switch { 0 => I, 1 => J, _ => K };

    /// <summary>The corner of its parent that it lies in.</summary>
    internal int SidesInParent => ((I & Size) == 0 ? 0 : 1) + ((J & Size) == 0 ? 0 : 2) + ((K & Size) == 0 ? 0 : 4);

    internal TreeCell Child(int corner) => Shifted(corner, Size / 2) with { Size = Size / 2 };

    /// <summary>Moved along the axes whose bits are set.</summary>
    internal TreeCell Shifted(int axes, int by) => new(I + (by * (axes & 1)), J + (by * ((axes >> 1) & 1)), K + (by * (axes >> 2)), Size);
}
