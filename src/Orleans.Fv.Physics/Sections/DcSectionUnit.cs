using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>The rows of one line, or the part of them that some of its wavenumbers give.</summary>
internal sealed class DcSectionUnit(string name, DcSection section, int[] dataIndices) : WorkUnit
{
    // Setting the grid up, in solves; and the seconds for each unknown of a field, to solve for it and to multiply it with another.
    private const double SolvesOfASetUp = 100, SolveSeconds = 4e-8, ProductSeconds = 1e-10;

    // The factors that may be in use at once, and the bytes for each unknown of the elements and a block of fields.
    private const int FactorsAtOnce = 4, BytesOfAnUnknown = 2500;

    public override string Name => name;

    public override Mesh Mesh => section.Grid.Mesh;

    public override int[] DataIndices => dataIndices;

    public override int SourceCount => Waves.Length * section.Line.Electrodes.Length;

    public override IndexRuns Seen => section.Parameters.Runs;

    public override Work Work => new(Mesh.CellCount * (SolvesOfASetUp + SourceCount), Mesh.CellCount * SolvesOfASetUp);

    /// <summary>What gives the terrain data. A piece has none, since they are no part of a joint.</summary>
    public DcSection? Terrain { get; init; }

    private Wavenumber[] Waves { get => field ??= section.Waves; init; }

    private bool IsCheck { get; init; }

    public override WorkUnit At(MeshGrade grade) =>
        new DcSectionUnit(name, section.At(grade), dataIndices) { IsCheck = true, Terrain = Terrain };

    /// <summary>The wavenumbers are dealt out, and the joint adds their parts. A check with terrain data stays whole.</summary>
    public override Division Divide(int count, int firstSlot)
    {
        var (pieces, rows) = (Math.Min(count, Waves.Length), dataIndices.Length);
        if (pieces < 2 || (IsCheck && !section.Grid.IsLevel))
        {
            return new([this]);
        }

        WorkUnit Piece(int piece) => new DcSectionUnit(
            Invariant($"{name}, piece {piece + 1} of {pieces}"), section, [.. Enumerable.Range(firstSlot + (piece * rows), rows)])
        {
            Waves = [.. Waves.Where((_, wave) => wave % pieces == piece)],
            IsCheck = IsCheck,
        };
        Term[][] sums = [.. Enumerable.Range(0, rows).Select(row =>
            Enumerable.Range(0, pieces).Select(piece => new Term((piece * rows) + row, 1)).ToArray())];
        return new(
            [.. Enumerable.Range(0, pieces).Select(Piece)],
            new(values => Array.ConvertAll(sums, terms => terms.Sum(term => values[term.Index])), _ => sums));
    }

    public override UnitForecast Forecast(long memoryLimit)
    {
        var (analysis, electrodes) = (section.Elements.System.Analysis, section.Line.Electrodes.Length);
        var rows = IsCheck ? 0 : JacobianRows.BytesFor(section.Parameters.Count, dataIndices.Length);
        var fields = IsCheck ? 0 : FieldProducts.BytesFor(analysis.Size, Waves.Length, electrodes);
        var working = (FactorsAtOnce * analysis.PeakBytes(complex: false)) + ((long)BytesOfAnUnknown * analysis.Size);
        var seconds = (double)analysis.Size * SourceCount * (SolveSeconds + (IsCheck ? 0 : ProductSeconds * electrodes));
        return new(SolverType.Direct, SourceCount, working + fields + rows, seconds) { KeptBytes = Math.Max(rows, fields) };
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) =>
        section.Solve(name, model, Waves, hasSensitivities: !IsCheck, Terrain?.TerrainData);
}
