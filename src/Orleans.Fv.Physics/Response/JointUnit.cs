using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>A unit whose data are a cheap function of the data of other units, and of a few of the model's parameters.</summary>
/// <param name="parts">The other units, which are solved in turn.</param>
/// <param name="parameters">Places in the model, in ascending order.</param>
/// <param name="joint">The function. Its inputs are the values of each part in turn, and then those of the parameters.</param>
/// <param name="dataIndices">Where its values stand in the data vector.</param>
internal sealed class JointUnit(WorkUnit[] parts, int[] parameters, Joint joint, int[] dataIndices) : WorkUnit
{
    private static readonly Joint Unchanged =
        new(inputs => inputs, inputs => [.. inputs.Select((_, input) => new Term[] { new(input, 1) })]);

    public override string Name => parts.Length == 1 ? parts[0].Name : $"{parts[0].Name} and {parts.Length - 1} more";

    public override Mesh Mesh => parts.MaxBy(part => part.Mesh.CellCount)!.Mesh;

    public override int[] DataIndices => dataIndices;

    public override int SourceCount => parts.Sum(part => part.SourceCount);

    public override int ReceiverCount => parts.Sum(part => part.ReceiverCount);

    public override IndexRuns? Seen => field ??= Array.TrueForAll(parts, part => part.Seen is not null)
        ? IndexRuns.Union([.. parts.Select(part => part.Seen!), IndexRuns.Of(parameters)])
        : null;

    public override FieldPlan? Fields => parts is [var only] ? only.Fields?.Giving(solved => new Solution([solved], joint, [], [])) : null;

    public override Work Work => new(parts.Sum(part => part.Work.Total), parts.Sum(part => part.Work.Repeated));

    public override IEnumerable<WorkUnit> Innermost => parts.SelectMany(part => part.Innermost);

    public override WorkUnit At(MeshGrade grade) =>
        new JointUnit([.. parts.Select(part => part.At(grade))], parameters, joint, dataIndices);

    /// <summary>The pieces give what the pieces of its parts give, and the first one passes the parameters on too.</summary>
    public override Division Divide(int count, int firstSlot)
    {
        var unused = parts.Max(part => part.DataIndices.Max()) + 1;
        var divisions = Array.ConvertAll(parts, part => count / parts.Length > 1 ? part.Divide(count / parts.Length, unused) : new([part]));
        if (count < parts.Length || divisions.Sum(division => division.Pieces.Length) == 1)
        {
            return new([this]);
        }

        // The slots hold the parameters, and then what each part is made of.
        var (pieces, stages, next) = (new List<WorkUnit>(), new List<Stage>(), parameters.Length);
        foreach (var (part, division) in parts.Zip(divisions))
        {
            var filled = division.Joint is null ? part.DataIndices : division.Slots;
            var slotOf = filled.Index().ToDictionary(one => one.Item, one => firstSlot + next + one.Index);
            foreach (var piece in division.Pieces)
            {
                var passed = pieces.Count == 0 ? parameters : [];
                int[] slots = [.. piece.DataIndices.Select(index => slotOf[index]), .. Enumerable.Range(firstSlot, passed.Length)];
                pieces.Add(new JointUnit([piece], passed, Unchanged, slots));
            }

            stages.Add(new(division.Joint ?? Unchanged, next..(next += filled.Length)));
        }

        return new([.. pieces], After([.. stages, new(Unchanged, ..parameters.Length)]));
    }

    public override UnitForecast Forecast(long memoryLimit) => parts.Select(part => part.Forecast(memoryLimit / parts.Length)).Aggregate(
        (sum, one) => new(sum.Solver, sum.RightHandSides + one.RightHandSides, sum.PeakBytes + one.PeakBytes, sum.Seconds + one.Seconds)
        {
            SetupSeconds = sum.SetupSeconds + one.SetupSeconds,
            KeptBytes = sum.KeptBytes + one.KeptBytes,
        });

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) =>
        Join(model, previous, (part, earlier) => part.Solve(model, earlier, memoryLimit / parts.Length));

    public override UnitSolution Draft(double[] model, UnitSolution? previous, long memoryLimit) =>
        Join(model, previous, (part, earlier) => part.Draft(model, earlier, memoryLimit / parts.Length));

    private Solution Join(double[]? model, UnitSolution? previous, Func<WorkUnit, UnitSolution?, UnitSolution> solve)
    {
        var solved = new List<UnitSolution>();
        try
        {
            foreach (var (index, part) in parts.Index())
            {
                solved.Add(solve(part, (previous as Solution)?.Parts[index]));
            }

            return new Solution([.. solved], joint, parameters, Array.ConvertAll(parameters, parameter => model![parameter]));
        }
        catch
        {
            solved.ForEach(solution => solution.Dispose());
            throw;
        }
    }

    /// <summary>The joint, with inputs that some stages make of the slots. Its derivative follows by the chain rule.</summary>
    private Joint After(Stage[] stages)
    {
        double[] Inputs(double[] slots) => [.. stages.SelectMany(stage => stage.Joint.Combine(slots[stage.Slots]))];
        Term[][] Differentiate(double[] slots)
        {
            Term[][] ofInputs = [.. stages.SelectMany(stage => stage.Joint.Differentiate(slots[stage.Slots])
                .Select(terms => Array.ConvertAll(terms, term => term with { Index = stage.Slots.Start.Value + term.Index })))];
            return Array.ConvertAll(joint.Differentiate(Inputs(slots)), terms => terms
                .SelectMany(outer => ofInputs[outer.Index].Select(inner => inner with { Weight = outer.Weight * inner.Weight })).ToArray());
        }

        return new(slots => joint.Combine(Inputs(slots)), Differentiate);
    }

    /// <summary>What makes the values of a part of a run of slots.</summary>
    private sealed record Stage(Joint Joint, Range Slots);

    private sealed class Solution(UnitSolution[] parts, Joint joint, int[] parameters, double[] values) : UnitSolution
    {
        private readonly double[] inputs = [.. parts.SelectMany(part => part.Data), .. values];

        public UnitSolution[] Parts => parts;

        public override double[] Data => field ??= joint.Combine(inputs);

        public override bool IsDraft => Array.Exists(parts, part => part.IsDraft);

        public override long Bytes => parts.Sum(part => part.Bytes);

        private Term[][] Derivative => field ??= joint.Differentiate(inputs);

        public override double[] Multiply(double[] modelVector)
        {
            double[] changes = [.. parts.SelectMany(part => part.Multiply(modelVector)), .. parameters.Select(place => modelVector[place])];
            return Array.ConvertAll(Derivative, terms => terms.Sum(term => term.Weight * changes[term.Index]));
        }

        public override double[] MultiplyTransposed(double[] dataVector) =>
            MultiplyTransposed(dataVector, (part, weights) => part.MultiplyTransposed(weights), places: null);

        public override double[] MultiplyTransposed(double[] dataVector, IndexRuns places) =>
            MultiplyTransposed(dataVector, (part, weights) => part.MultiplyTransposed(weights, places), places);

        public override SolveRecord[] TakeSolves() => [.. parts.SelectMany(part => part.TakeSolves())];

        public override void Dispose() => Array.ForEach(parts, part => part.Dispose());

        private double[] MultiplyTransposed(double[] dataVector, Func<UnitSolution, double[], double[]> ofPart, IndexRuns? places)
        {
            var onInputs = new double[inputs.Length];
            foreach (var (terms, factor) in Derivative.Zip(dataVector))
            {
                Array.ForEach(terms, term => onInputs[term.Index] += term.Weight * factor);
            }

            var next = parts[0].Data.Length;
            var total = ofPart(parts[0], onInputs[..next]);
            foreach (var part in parts.Skip(1))
            {
                TensorPrimitives.Add(total, ofPart(part, onInputs[next..(next += part.Data.Length)]), total);
            }

            IndexRuns.Of(parameters).Add(onInputs.AsSpan(next), places ?? IndexRuns.Between(0, total.Length), total);
            return total;
        }
    }
}
