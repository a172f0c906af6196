using Orleans.Fv.Jobs;

namespace Orleans.Fv.Cluster;

/// <summary>
/// Puts the answers of a forward run's pieces together. Only whole units are stored, so a run goes on under any other division.
/// </summary>
/// <param name="plan">The division.</param>
/// <param name="finish">Is given each unit when its last piece has answered.</param>
internal sealed class PieceGathering(DividedPlan plan, Action<FinishedUnit> finish)
{
    private readonly int[] unitOf = [.. plan.Divisions.SelectMany((division, unit) => division.Pieces.Select(_ => unit))];
    private readonly int[] awaited = Array.ConvertAll(plan.Divisions, division => division.Pieces.Length);
    private readonly UnitSolve[]?[] solves = new UnitSolve[plan.Pieces.Units.Length][];
    private readonly double[] filled = new double[plan.Pieces.DataCount];
    private readonly TerrainVector terrain = new(plan.Whole.SurveyValueCount);

    public int[] PiecesOf(IEnumerable<int> units) =>
        units.ToHashSet() is var wanted ? [.. Enumerable.Range(0, unitOf.Length).Where(piece => wanted.Contains(unitOf[piece]))] : [];

    public void Add(UnitTerms[] pieces, BatchAnswer answer)
    {
        var at = 0;
        foreach (var ((piece, _, _, _), own, terrainData) in pieces.Zip(answer.Solves, answer.TerrainData()))
        {
            var indices = plan.Pieces.Units[piece].DataIndices;
            at += DataVector.Place(answer.Values!.Values.AsSpan(at), indices, filled);
            terrain.Place(terrainData, indices);
            solves[piece] = own;
            if (--awaited[unitOf[piece]] == 0)
            {
                finish(Whole(unitOf[piece], piece, hasTerrain: terrainData.Length > 0));
            }
        }
    }

    private FinishedUnit Whole(int unit, int onePiece, bool hasTerrain)
    {
        var (indices, count) = (plan.Whole.Units[unit].DataIndices, plan.Divisions[unit].Pieces.Length);
        var first = Array.IndexOf(unitOf, unit, Math.Max(0, onePiece - count));
        var records = solves[first..(first + count)].SelectMany(ofPiece => ofPiece!).Select(solve => solve.ToRecord());
        var terrainData = indices.TakeWhile(index => hasTerrain && index < terrain.Values.Length).Select(index => terrain.Values[index]);
        return new(unit, indices, plan.ValuesOf(unit, filled), [.. records]) { TerrainData = [.. terrainData] };
    }
}
