using System.Numerics;
using CSparse.Storage;

namespace Orleans.Fv.Numerics.Tests;

/// <summary>A seeded symmetric matrix, a sum of weighted squares plus a mass term, with a position for each unknown.</summary>
internal sealed record TestSystem(CompressedColumnStorage<Complex> Matrix, double[] Coordinates, bool IsComplex)
{
    public int Size => Matrix.ColumnCount;

    public int VectorLength => IsComplex ? 2 * Size : Size;

    /// <summary>The 7-point operator on a stretched grid of nodes.</summary>
    public static TestSystem Nodal(int nx, int ny, int nz, bool complex)
    {
        var points = Grid(nx, ny, nz).ToList();
        var index = points.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var differences =
            from p in points
            from next in new[] { (p.X + 1, p.Y, p.Z), (p.X, p.Y + 1, p.Z), (p.X, p.Y, p.Z + 1) }
            where index.ContainsKey(next)
            select new[] { (index[p], 1), (index[next], -1) };
        return Assemble(Stretched(points), differences, complex ? new Complex(0, 0.1) : 0.1);
    }

    /// <summary>Curl-curl plus a mass term on the inner edges of n³ stretched cells. Positions count half cells.</summary>
    public static TestSystem CurlCurl(int n, Complex mass)
    {
        var all = Grid((2 * n) - 1, (2 * n) - 1, (2 * n) - 1).ToLookup(p => (p.X % 2) + (p.Y % 2) + (p.Z % 2));
        var (faces, edges) = (all[1], all[2].ToList());
        var index = edges.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        return Assemble(Stretched(edges), faces.Select(Circulation), mass);

        (int, int)[] Circulation((int X, int Y, int Z) face)
        {
            var (u, v) = face.X % 2 == 1 ? (1, 2) : face.Y % 2 == 1 ? (2, 0) : (0, 1);
            return [.. new[] { (u, 1, 1), (u, -1, -1), (v, 1, -1), (v, -1, 1) }
                .Select(side => (Edge: index.GetValueOrDefault(Move(face, side.Item1, side.Item2), -1), Sign: side.Item3))
                .Where(side => side.Edge >= 0)];
        }

        static (int, int, int) Move((int X, int Y, int Z) p, int axis, int step) =>
            (p.X + (axis == 0 ? step : 0), p.Y + (axis == 1 ? step : 0), p.Z + (axis == 2 ? step : 0));
    }

    /// <summary>Random points in UTM coordinates, joined to those nearby and now and then to a far one. Some are joined to none.</summary>
    public static TestSystem Scattered(int size, int seed, bool complex)
    {
        var random = new Random(seed);
        var points = Enumerable.Range(0, size).Select(_ => new Vector3(random.NextSingle(), random.NextSingle(), random.NextSingle()));
        var positions = points.ToArray();
        var differences =
            from i in Enumerable.Range(0, size)
            from j in Enumerable.Range(0, i)
            where Vector3.Distance(positions[i], positions[j]) < 1.1 / Math.Cbrt(size) || random.Next(20 * size) == 0
            select new[] { (i, 1), (j, -1) };
        double[] coordinates = [.. positions.SelectMany(p => new[] { 5e5 + p.X, 7e6 + p.Y, -p.Z })];
        return Assemble(coordinates, differences, complex ? new Complex(0.05, 0.3) : 0.3);
    }

    public SymbolicAnalysis Analyse() => SymbolicAnalysis.Create(Size, Matrix.ColumnPointers, Matrix.RowIndices, Coordinates);

    public LdlFactorization Factorize(SymbolicAnalysis? analysis = null) => LdlFactorization.Create(
        analysis ?? Analyse(),
        Array.ConvertAll(Matrix.Values, value => value.Real),
        IsComplex ? Array.ConvertAll(Matrix.Values, value => value.Imaginary) : null);

    public double[] RandomVectors(int count)
    {
        var random = new Random(count);
        return [.. Enumerable.Range(0, count * VectorLength).Select(_ => random.NextDouble() - 0.5)];
    }

    public Complex[] Vector(double[] vectors, int index) => [.. Enumerable.Range(index * VectorLength, Size)
        .Select(i => new Complex(vectors[i], IsComplex ? vectors[i + Size] : 0))];

    private static IEnumerable<(int X, int Y, int Z)> Grid(int nx, int ny, int nz) =>
        from z in Enumerable.Range(0, nz) from y in Enumerable.Range(0, ny) from x in Enumerable.Range(0, nx) select (x, y, z);

    private static double[] Stretched(List<(int X, int Y, int Z)> points) =>
        [.. points.SelectMany(p => new[] { Math.Pow(1.3, p.X), Math.Sinh(0.2 * (p.Y - 4)), 0.01 * p.Z * p.Z })];

    private static TestSystem Assemble(double[] coordinates, IEnumerable<(int Index, int Sign)[]> squares, Complex mass)
    {
        var (size, random) = (coordinates.Length / 3, new Random(7));
        var entries = new CoordinateStorage<Complex>(size, size, 16 * size);
        foreach (var square in squares)
        {
            var weight = 0.3 + random.NextDouble();
            foreach (var (row, column) in square.SelectMany(_ => square, (row, column) => (row, column)))
            {
                entries.At(row.Index, column.Index, weight * row.Sign * column.Sign);
            }
        }

        for (var i = 0; i < size; i++)
        {
            entries.At(i, i, mass * (0.3 + random.NextDouble()));
        }

        return new TestSystem(CompressedColumnStorage<Complex>.OfIndexed(entries), coordinates, mass.Imaginary != 0);
    }
}
