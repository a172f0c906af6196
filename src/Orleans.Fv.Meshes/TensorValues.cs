namespace Orleans.Fv.Meshes;

/// <summary>A symmetric tensor for each cell, kept by components so that isotropic ground takes one array.</summary>
/// <param name="Diagonal">xx, yy and zz.</param>
/// <param name="Couplings">xy, xz and yz; null where all are zero.</param>
internal sealed record TensorValues(AxisValues Diagonal, AxisValues? Couplings = null)
{
    public int Count => Diagonal.X.Length;

    public SymmetricTensor this[int cell] => Couplings is var (xy, xz, yz)
        ? new(Diagonal.X[cell], Diagonal.Y[cell], Diagonal.Z[cell], xy[cell], xz[cell], yz[cell])
        : new(Diagonal.X[cell], Diagonal.Y[cell], Diagonal.Z[cell]);

    public static TensorValues Isotropic(double value, int count) => new(AxisValues.Isotropic([.. Enumerable.Repeat(value, count)]));

    public static TensorValues Of(SymmetricTensor[] cells) => new(
        AxisValues.DiagonalOf(cells),
        Array.TrueForAll(cells, cell => cell.IsDiagonal)
            ? null
            : AxisValues.DiagonalOf(Array.ConvertAll(cells, cell => new SymmetricTensor(cell.Xy, cell.Xz, cell.Yz))));

    public TensorValues Select(Func<double[], double[]> map) => new(Diagonal.Select(map), Couplings?.Select(map));

    public TensorValues Times(double factor) => Select(values => Array.ConvertAll(values, value => factor * value));

    /// <summary>Null stands for zero.</summary>
    public TensorValues Plus(TensorValues? other) =>
        other is null ? this : Of([.. Enumerable.Range(0, Count).Select(cell => this[cell].Plus(other[cell]))]);

    public SymmetricTensor[] ToArray() => [.. Enumerable.Range(0, Count).Select(cell => this[cell])];

    public SymmetricTensor[] Inverses() => [.. Enumerable.Range(0, Count).Select(cell => this[cell].Inverse())];
}
