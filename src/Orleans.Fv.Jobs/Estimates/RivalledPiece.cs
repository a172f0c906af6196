using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>
/// A piece that gives its values on the coarser meshes too, for a joint to compare. Its answer is a block for each mesh, its own first;
/// a block has the values, and then 1 if they could be solved.
/// </summary>
/// <param name="piece">One whose data indices count the inputs of its joint.</param>
/// <param name="firstSlot">Where its answer goes.</param>
internal sealed class RivalledPiece(WorkUnit piece, int firstSlot) : WorkUnit
{
    private static int Blocks => 1 + MeshComparison.Grades.Count;

    public override string Name => piece.Name;

    public override Mesh Mesh => piece.Mesh;

    public override int[] DataIndices { get; } = [.. Enumerable.Range(firstSlot, Blocks * (piece.DataIndices.Length + 1))];

    /// <summary>The division of a unit into pieces of this kind.</summary>
    /// <param name="plain">Its division with a joint, whose slots begin at zero.</param>
    /// <param name="firstSlot">Where the pieces' answers go.</param>
    /// <param name="compare">Makes the unit's answer of its solution and of those on the coarser meshes.</param>
    public static Division Divide(Division plain, int firstSlot, Func<UnitSolution, Rival[], double[]> compare)
    {
        var (joint, next) = (plain.Joint!, firstSlot);
        var pieces = Array.ConvertAll(plain.Pieces, one =>
        {
            var rivalled = new RivalledPiece(one, next);
            next += rivalled.DataIndices.Length;
            return rivalled;
        });
        double[]? Inputs(double[] answers, int block)
        {
            var inputs = new double[plain.Slots.Length];
            var isSolved = Array.TrueForAll(pieces, one => one.TryRead(answers.AsSpan(one.DataIndices[0] - firstSlot), block, inputs));
            return isSolved ? inputs : null;
        }

        double[] Combine(double[] answers)
        {
            var own = Inputs(answers, block: 0)!;
            var rivals = MeshComparison.Grades.Select(
                (grade, index) => Inputs(answers, 1 + index) is { } inputs ? new Rival(grade, joint.Combine(inputs), null) : null);
            using var solution = new ForwardSolution(joint.Combine(own), [], null, joint.TransformErrors(own));
            return compare(solution, [.. rivals.OfType<Rival>()]);
        }

        return new([.. pieces], new(Combine, _ => throw new InvalidOperationException("An estimate has no sensitivities.")));
    }

    public override UnitForecast Forecast(long memoryLimit)
    {
        var own = piece.Forecast(memoryLimit);
        return own with { Seconds = (1 + MeshComparison.Cost) * own.Seconds };
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
    {
        var rivals = MeshComparison.SolveRivals(piece, model, memoryLimit);
        using var solution = piece.Solve(model, previous: null, memoryLimit);
        var blocks = MeshComparison.Grades.Select(grade => Array.Find(rivals, rival => rival.Grade == grade)?.Values)
            .Prepend(solution.Data);
        return new ForwardSolution(
            [.. blocks.SelectMany(values => values?.Append(1) ?? new double[solution.Data.Length + 1])], solution.TakeSolves());
    }

    private bool TryRead(ReadOnlySpan<double> answer, int block, double[] inputs)
    {
        var values = answer[(block * (piece.DataIndices.Length + 1))..];
        foreach (var (index, place) in piece.DataIndices.Index())
        {
            inputs[place] = values[index];
        }

        return values[piece.DataIndices.Length] > 0;
    }
}
