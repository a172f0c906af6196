using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Units that work as one, in turn: the frequencies of a transient, or a tile of soundings on meshes of their own. Thousands of
/// soundings would each send a whole vector of the model space, which takes far longer than their solves.
/// </summary>
internal sealed class UnitGroup(FdemUnit[] parts) : WorkUnit
{
    public override string Name => parts[0].Frequency == parts[^1].Frequency
        ? FormattableString.Invariant($"{parts[0].Frequency:G6} Hz, {parts[0].Sources[0].Name} and {SourceCount - 1} more")
        : FormattableString.Invariant($"{parts[0].Frequency:G3} to {parts[^1].Frequency:G3} Hz, {parts[0].SourceNames}");

    public override Mesh Mesh => Largest.Mesh;

    public override int[] DataIndices { get; } = [.. parts.SelectMany(part => part.DataIndices)];

    public override int SourceCount => parts.Sum(part => part.SourceCount);

    public override int ReceiverCount => parts.Sum(part => part.ReceiverCount);

    private FdemUnit Largest { get; } = parts.MaxBy(part => part.Mesh.CellCount)!;

    public override UnitForecast Forecast(long memoryLimit)
    {
        var (one, touched) = (Largest.Forecast(memoryLimit), Largest.Space is { } space ? new ModelMap(space, Mesh).Parameters.Length : 0);
        var kept = (Largest.FieldBytes / 4) + (Largest.Space is null ? 0
            : Largest.StoresRows(touched, memoryLimit) ? JacobianRows.BytesFor(Largest.DataIndices.Length + 2, touched)
            : (Largest.SourceCount + 3) * Largest.FieldBytes);
        return new(one.Solver, SourceCount, (2 * one.PeakBytes) + (parts.Length * kept), parts.Length * one.Seconds);
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
    {
        var solved = new FdemSolution[parts.Length];
        try
        {
            for (var i = 0; i < parts.Length; i++)
            {
                solved[i] = new(parts[i], model, (previous as Solution)?.Parts[i], memoryLimit);
                solved[i].Condense();
            }
        }
        catch
        {
            Array.ForEach(solved, part => part?.Dispose());
            throw;
        }

        return new Solution(Name, solved);
    }

    private sealed class Solution : UnitSolution
    {
        private readonly string name;

        public Solution(string name, FdemSolution[] parts)
        {
            (this.name, Parts, Data) = (name, parts, [.. parts.SelectMany(part => part.Data)]);
            Summarise();
        }

        public FdemSolution[] Parts { get; }

        public override double[] Data { get; }

        public override long Bytes => Parts.Sum(part => part.Bytes);

        public override double[] Multiply(double[] modelVector)
        {
            double[] product = [.. Parts.SelectMany(part => part.Multiply(modelVector))];
            Summarise();
            return product;
        }

        public override double[] MultiplyTransposed(double[] dataVector)
        {
            var (first, total) = (0, default(double[]));
            foreach (var part in Parts)
            {
                var own = dataVector[first..(first += part.Data.Length)];
                total = total is null || own.AsSpan().ContainsAnyExcept(0) ? part.MultiplyTransposed(own, total) : total;
            }

            Summarise();
            return total!;
        }

        public override void Dispose() => Array.ForEach(Parts, part => part.Dispose());

        private void Summarise()
        {
            Array.ForEach(Parts, part => part.Condense());
            Record(Parts.SelectMany(part => part.TakeSolves()).GroupBy(solve => solve.Solver).Select(same => new SolveRecord(
                name, same.Key, same.Sum(solve => solve.RightHandSides), same.Max(solve => solve.Iterations),
                    same.Max(solve => solve.Residual), same.Sum(solve => solve.Seconds))));
        }
    }
}
