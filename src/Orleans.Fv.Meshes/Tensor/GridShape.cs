namespace Orleans.Fv.Meshes;

/// <summary>The counts of a three-dimensional array of cells, nodes, edges or faces, stored with x fastest and z slowest.</summary>
internal readonly record struct GridShape(int X, int Y, int Z)
{
    public int Count => X * Y * Z;

    public int this[int axis] => axis switch { 0 => X, 1 => Y, _ => Z };

    public int Index(int i, int j, int k) => i + (X * (j + (Y * k)));

    public (int I, int J, int K) Position(int index) => (index % X, index / X % Y, index / (X * Y));

    public int Stride(int axis) => axis switch { 0 => 1, 1 => X, _ => X * Y };

    public GridShape Grown(int axis, int by) => new(X + (axis == 0 ? by : 0), Y + (axis == 1 ? by : 0), Z + (axis == 2 ? by : 0));
}
