namespace Orleans.Fv.Meshes;

/// <summary>A property of every cell along each of the three axes. Axes with equal values may share one array.</summary>
internal sealed record AxisValues(double[] X, double[] Y, double[] Z)
{
    public double[] this[int axis] => axis switch { 0 => X, 1 => Y, _ => Z };

    public long Bytes => sizeof(double) * (long)X.Length * (1 + (Y == X ? 0 : 1) + (Z == X || Z == Y ? 0 : 1));

    public static AxisValues Isotropic(double[] values) => new(values, values, values);

    public static AxisValues DiagonalOf(SymmetricTensor[] cells)
    {
        var x = Array.ConvertAll(cells, cell => cell.Xx);
        var y = Array.TrueForAll(cells, cell => cell.Yy == cell.Xx) ? x : Array.ConvertAll(cells, cell => cell.Yy);
        return new(x, y, Array.TrueForAll(cells, cell => cell.Zz == cell.Xx) ? x : Array.ConvertAll(cells, cell => cell.Zz));
    }

    /// <summary>Maps each distinct array once, so that shared arrays stay shared.</summary>
    public AxisValues Select(Func<double[], double[]> map)
    {
        var x = map(X);
        var y = Y == X ? x : map(Y);
        return new(x, y, Z == X ? x : Z == Y ? y : map(Z));
    }
}
