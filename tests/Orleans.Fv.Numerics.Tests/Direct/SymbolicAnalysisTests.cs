using System.Numerics;

namespace Orleans.Fv.Numerics.Tests;

public class SymbolicAnalysisTests
{
    [Fact]
    public void The_first_cut_of_a_stretched_edge_mesh_is_the_edges_of_one_plane()
    {
        var analysis = TestSystem.CurlCurl(10, Complex.ImaginaryOne).Analyse();
        Assert.Equal(2 * 10 * 9, FirstCutSize(analysis));
    }

    [Fact]
    public void The_first_cut_of_a_long_nodal_mesh_is_no_larger_than_its_smallest_section()
    {
        var analysis = TestSystem.Nodal(7, 41, 9, complex: false).Analyse();
        Assert.InRange(FirstCutSize(analysis), 1, 7 * 9);
        Assert.InRange(analysis.Tree.Halves[0].Flops / analysis.Tree.Halves[1].Flops, 0.5, 2);
    }

    [Fact]
    public void A_dense_matrix_has_the_textbook_counts()
    {
        const int Size = 400;
        int[] starts = [.. Enumerable.Range(0, Size + 1).Select(column => column * Size)];
        int[] rows = [.. Enumerable.Range(0, Size * Size).Select(entry => entry % Size)];
        var analysis = SymbolicAnalysis.Create(Size, starts, rows, [.. Enumerable.Range(0, 3 * Size).Select(i => 0.5 * i)]);
        Assert.Equal(Size * (Size + 1) / 2, analysis.FactorEntries);
        Assert.Equal(Enumerable.Range(1, Size).Sum(length => length * length), analysis.Flops);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_memory_estimate_covers_the_factor_closely(bool complex)
    {
        var system = TestSystem.Nodal(15, 14, 13, complex);
        var analysis = system.Analyse();
        using var factorization = system.Factorize(analysis);
        Assert.InRange(analysis.PeakBytes(complex), factorization.Bytes, 1.2 * factorization.Bytes);
    }

    [Fact]
    public void An_empty_matrix_has_an_empty_factor()
    {
        using var factorization = LdlFactorization.Create(SymbolicAnalysis.Create(0, [0], [], []), [], null);
        factorization.Solve([], 3);
        Assert.Equal(0, factorization.Bytes);
    }

    [Fact]
    public void One_triangle_alone_is_refused()
    {
        var error = Assert.Throws<ArgumentException>(() => SymbolicAnalysis.Create(2, [0, 2, 3], [0, 1, 1], new double[6]));
        Assert.Equal("The pattern is not symmetric. Pass both triangles of the matrix.", error.Message);
    }

    private static int FirstCutSize(SymbolicAnalysis analysis) => analysis.Size - analysis.Panels[analysis.Tree.Start].First;
}
