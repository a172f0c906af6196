using System.Diagnostics;
using System.Runtime.Intrinsics.X86;

namespace Orleans.Fv.Benchmarks;

/// <summary>Gives the <see cref="DirectProblem"/> to Debian's MUMPS, by way of mumps.c.</summary>
internal static class Mumps
{
    /// <returns>Null if there is no C compiler, MUMPS or METIS.</returns>
    public static Measurement? Measure(Workbench bench)
    {
        var (program, matrix) = (bench.Scratch("mumps"), bench.Scratch("matrix.txt"));
        var source = Path.Combine(AppContext.BaseDirectory, "Peers", "mumps.c");
        if (Measurement.Of(new("cc", ["-O2", source, "-o", program, "-lzmumps_seq", "-lmetis"])) is null)
        {
            return null;
        }

        var problem = new DirectProblem();
        var real = problem.Real;
        File.WriteAllLines(matrix, Enumerable.Range(0, real.ColumnCount)
            .SelectMany(column =>
            Enumerable.Range(real.ColumnPointers[column], real.ColumnPointers[column + 1] - real.ColumnPointers[column])
                .Select(at => $"{real.RowIndices[at]} {column} {real.Values[at]} {problem.Imaginary[at]}"))
            .Prepend($"{real.ColumnCount} {real.NonZerosCount} {DirectProblem.RightHandSides}"));

        // OpenBLAS does not know every new processor, and then falls back to a slow kernel.
        var start = new ProcessStartInfo(program, [matrix]);
        start.Environment["OPENBLAS_CORETYPE"] = Avx512F.IsSupported ? "SkylakeX" : Avx2.IsSupported ? "Haswell" : null;
        start.Environment["OPENBLAS_NUM_THREADS"] = $"{Environment.ProcessorCount}";
        return Measurement.Of(start)?.SelfTimed;
    }
}
