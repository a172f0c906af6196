using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>Assembles (S + c M) u = q on a section. All its wavenumbers or frequencies share one order.</summary>
internal sealed class SectionSystem
{
    // Times this, a diagonal entry holds its unknown at zero to the last bit.
    private const double Penalty = 1e30;

    private readonly SectionElement[] elements;
    private readonly int[] starts, neighbours;

    // For each element, where each of its integrals goes among the matrix's entries.
    private readonly int[][] entries;

    public SectionSystem(SectionElements of)
    {
        elements = of.All;
        (starts, neighbours, entries) = Pattern(elements, of.Count);
        Analysis = SymbolicAnalysis.Create(of.Count, starts, neighbours, of.Places);
    }

    public SymbolicAnalysis Analysis { get; }

    public int Size => Analysis.Size;

    /// <summary>The entries of S and of M, given the coefficients of each element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Stiffness, double[] Mass) Assemble(ElementTerms[] coefficients)
    {
        var (stiffness, mass) = (new double[neighbours.Length], new double[neighbours.Length]);
        for (var element = 0; element < elements.Length; element++)
        {
            var (integrals, own, places) = (elements[element].Integrals, coefficients[element], entries[element]);
            for (var i = 0; i < places.Length; i++)
            {
                stiffness[places[i]] += integrals[i].Stiffness(own);
                mass[places[i]] += integrals[i].Mass * own.Mass;
            }
        }

        return (stiffness, mass);
    }

    /// <summary>Changes a matrix so that some unknowns are zero in every solution.</summary>
    public void Hold(double[] matrix, IEnumerable<int> unknowns)
    {
        foreach (var unknown in unknowns.Distinct())
        {
            matrix[Array.IndexOf(neighbours, unknown, starts[unknown])] *= Penalty;
        }
    }

    /// <summary>Subtracts a matrix's product with a vector whose first so many entries are 1, and the rest 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SubtractSums(double[] matrix, int ones, Span<double> from)
    {
        for (var entry = 0; entry < starts[ones]; entry++)
        {
            from[neighbours[entry]] -= matrix[entry];
        }
    }

    /// <summary>‖q − A u‖ / ‖q‖. A complex vector is its real parts, followed by its imaginary parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Residual(double[] real, double[]? imaginary, ReadOnlySpan<double> source, ReadOnlySpan<double> solution)
    {
        var (left, whole, size) = (0.0, 0.0, Size);
        for (var row = 0; row < size; row++)
        {
            var rest = new Complex(source[row], imaginary is null ? 0 : source[size + row]);
            whole += (rest * Complex.Conjugate(rest)).Real;
            for (var entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                var column = neighbours[entry];
                rest -= imaginary is null
                    ? real[entry] * solution[column]
                    : new Complex(real[entry], imaginary[entry]) * new Complex(solution[column], solution[size + column]);
            }

            left += (rest * Complex.Conjugate(rest)).Real;
        }

        return Math.Sqrt(left / whole);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Starts, int[] Neighbours, int[][] Entries) Pattern(SectionElement[] elements, int size)
    {
        var (uses, entries) = (new List<(int Element, int Shape)>[size], new int[elements.Length][]);
        for (var element = 0; element < elements.Length; element++)
        {
            var unknowns = elements[element].Unknowns;
            entries[element] = new int[unknowns.Length * unknowns.Length];
            for (var shape = 0; shape < unknowns.Length; shape++)
            {
                (uses[unknowns[shape]] ??= []).Add((element, shape));
            }
        }

        var (starts, neighbours, lastEntry) = (new int[size + 1], new List<int>(16 * size), new int[size]);
        Array.Fill(lastEntry, -1);
        for (var row = 0; row < size; starts[++row] = neighbours.Count)
        {
            foreach (var (element, shape) in uses[row])
            {
                var unknowns = elements[element].Unknowns;
                for (var other = 0; other < unknowns.Length; other++)
                {
                    if (lastEntry[unknowns[other]] < starts[row])
                    {
                        lastEntry[unknowns[other]] = neighbours.Count;
                        neighbours.Add(unknowns[other]);
                    }

                    entries[element][(shape * unknowns.Length) + other] = lastEntry[unknowns[other]];
                }
            }
        }

        return (starts, [.. neighbours], entries);
    }
}
