namespace Orleans.Fv.Numerics;

/// <summary>A = L D Lᵀ for a sparse real symmetric or complex symmetric (not Hermitian) matrix, without pivoting.</summary>
internal sealed unsafe class LdlFactorization : IDisposable
{
    // Real columns solved in one pass over the factor: enough to hide the time that reading it takes.
    private const int GroupColumns = 96;
    private const int VectorColumns = 8;

    private readonly Factor factor;

    private LdlFactorization(Factor factor) => this.factor = factor;

    public long Bytes => factor.Bytes;

    /// <summary>Factorises the matrix with these values, which are in the order of the analysed pattern.</summary>
    /// <exception cref="ComputationException">A pivot is zero or not finite.</exception>
    public static LdlFactorization Create(SymbolicAnalysis analysis, double[] real, double[]? imaginary)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(real.Length, analysis.Pattern.EntryCount);
        ArgumentOutOfRangeException.ThrowIfLessThan((imaginary ?? real).Length, analysis.Pattern.EntryCount, nameof(imaginary));
        var factor = new Factor(analysis, imaginary is null ? 1 : 2);
        try
        {
            new Elimination(factor, real, imaginary).Eliminate(analysis.Tree);
            return new LdlFactorization(factor);
        }
        catch
        {
            factor.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Replaces right-hand sides, stored one after another, with the solutions. A complex vector is its real parts followed by its
    /// imaginary parts. Several threads may call this at once.
    /// </summary>
    public void Solve(Span<double> vectors, int count)
    {
        var length = (long)factor.Parts * factor.Analysis.Size;
        ArgumentOutOfRangeException.ThrowIfNotEqual(vectors.Length, count * length);
        fixed (double* pinned = vectors)
        {
            var first = (nint)pinned;
            nint[] addresses = [.. Enumerable.Range(0, count).Select(vector => first + (nint)(vector * length * sizeof(double)))];
            Solve(addresses, addresses, adds: false);
        }
    }

    /// <summary>Adds the solution for each right-hand side to its sum, with no copy of either.</summary>
    public void AddSolutions(IReadOnlyList<double[]> sources, IReadOnlyList<double[]> sums)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sums.Count, sources.Count);
        double[][] vectors = [.. sources, .. sums];
        Array.ForEach(vectors, vector => ArgumentOutOfRangeException.ThrowIfLessThan(vector.Length, factor.Parts * factor.Analysis.Size));
        var pins = Array.ConvertAll(vectors, vector => vector.AsMemory().Pin());
        try
        {
            var addresses = Array.ConvertAll(pins, pin => (nint)pin.Pointer);
            Solve(addresses[..sources.Count], addresses[sources.Count..], adds: true);
        }
        finally
        {
            Array.ForEach(pins, pin => pin.Dispose());
        }
    }

    public void Dispose() => factor.Dispose();

    private void Solve(nint[] sources, nint[] targets, bool adds)
    {
        if (sources.Length == 0 || factor.Analysis.Size == 0)
        {
            return;
        }

        // An even number of groups, each a whole number of vector registers wide.
        var columns = sources.Length * factor.Parts;
        var groups = 2 * ((columns + (2 * GroupColumns) - 1) / (2 * GroupColumns));
        var groupSize = (columns + (groups * VectorColumns) - 1) / (groups * VectorColumns) * VectorColumns / factor.Parts;
        Workers.ForChunks(sources.Length, groupSize, (start, size) =>
        {
            using var substitution = new Substitution(factor, size);
            substitution.Solve(sources.AsSpan(start, size), targets.AsSpan(start, size), adds);
        });
    }
}
