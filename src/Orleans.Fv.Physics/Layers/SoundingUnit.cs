using System.Diagnostics;
using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>A batch of soundings over layers. Solving it gives its whole Jacobian too, which is a small dense block for each.</summary>
internal sealed class SoundingUnit(string name, DataBlock[] blocks, int firstValue, ModelSpace space) : WorkUnit
{
    // For one layer at one wavenumber and frequency, with its derivatives.
    private const double SecondsOfAStep = 1e-8;

    // A cell of a mesh takes about so many such steps' time to solve.
    private const double StepsOfACell = 300;

    private readonly Lazy<(IndexRuns, Placing[])> layout = new(() => Arrange(blocks, space));

    public override string Name => name;

    public override Mesh Mesh => space.Mesh;

    public override int[] DataIndices { get; } = [.. blocks.SelectMany(block => block.Indices).Select(index => firstValue + index)];

    public override IndexRuns Seen => Layout.Seen;

    public override Work Work => new(Steps / StepsOfACell, Steps / StepsOfACell);

    private double Steps => blocks.Sum(block => block.Recursions * block.Stack.Tops.Length);

    private (IndexRuns Seen, Placing[] Placings) Layout => layout.Value;

    private int ParameterCount => space.Count;

    public override UnitForecast Forecast(long memoryLimit)
    {
        var bytes = sizeof(double) * blocks.Sum(block => (long)block.Indices.Length * (1 + (block.Width * space.Components / 2)));
        return new(SolverType.Layered, blocks.Length, 2 * bytes, SecondsOfAStep * Steps) { KeptBytes = bytes };
    }

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit)
    {
        var (started, placings) = (Stopwatch.GetTimestamp(), Layout.Placings);
        var (data, rows, values) = (new double[DataIndices.Length], new double[blocks.Length][], model ?? space.Start);
        Workers.For(blocks.Length, index => rows[index] = Evaluate(blocks[index], placings[index], values, data));
        return new Solution(this, data, rows)
        {
            Solves = [new(name, SolverType.Layered, blocks.Length, 0, 0, Stopwatch.GetElapsedTime(started).TotalSeconds)],
        };
    }

    private static (IndexRuns, Placing[]) Arrange(DataBlock[] blocks, ModelSpace space)
    {
        var ofDerivatives =
            Array.ConvertAll(blocks, block => block.Stack.Parameters.Concat(block.Nuisances.Select(space.ParameterOf)).ToArray());
        int[] seen = [.. ofDerivatives.SelectMany(own => own).Where(parameter => parameter >= 0).Distinct().Order()];
        var (placings, first) = (new Placing[blocks.Length], 0);
        foreach (var (index, own) in ofDerivatives.Index())
        {
            int[] parameters = [.. own.Where(parameter => parameter >= 0).Distinct().Order()];
            placings[index] = new(
                first,
                parameters,
                Array.ConvertAll(parameters, parameter => Array.BinarySearch(seen, parameter)),
                Array.ConvertAll(own, parameter => Array.BinarySearch(parameters, parameter)));
            first += blocks[index].Indices.Length;
        }

        return (IndexRuns.Of(seen), placings);
    }

    /// <summary>Puts a block's values among the data, and returns its rows of the Jacobian.</summary>
    private double[] Evaluate(DataBlock block, Placing placing, double[] model, double[] data)
    {
        var (count, width, nuisances) = (block.Indices.Length, block.Width, block.Nuisances);
        var (derivatives, rows) = (new double[count * width], new double[count * placing.Parameters.Length]);
        block.Evaluate(
            block.Stack.ConductivitiesOf(model),
            Array.ConvertAll(nuisances, nuisance => nuisance.ValueOf(model[space.ParameterOf(nuisance)])),
            data.AsSpan(placing.FirstValue, count),
            derivatives);
        for (var slot = 0; slot < width; slot++)
        {
            var (column, factor) = (placing.Columns[slot], slot < width - nuisances.Length ? 1 : nuisances[^(width - slot)].Spread);
            for (var row = 0; column >= 0 && row < count; row++)
            {
                rows[(row * placing.Parameters.Length) + column] += factor * derivatives[(row * width) + slot];
            }
        }

        return rows;
    }

    /// <summary>Where a block lies in the Jacobian.</summary>
    /// <param name="FirstValue">Its first row among the unit's.</param>
    /// <param name="Parameters">The parameter of each of its columns.</param>
    /// <param name="Packed">The place of each among those that the unit sees.</param>
    /// <param name="Columns">The column that each of its derivatives adds to; negative for a fixed layer.</param>
    private sealed record Placing(int FirstValue, int[] Parameters, int[] Packed, int[] Columns);

    private sealed class Solution(SoundingUnit unit, double[] data, double[][] rows) : UnitSolution
    {
        public required SolveRecord[] Solves { get; set; }

        public override double[] Data => data;

        public override long Bytes { get; } = sizeof(double) * (data.Length + rows.Sum(block => (long)block.Length));

        public override double[] Multiply(double[] modelVector)
        {
            var (product, placings) = (new double[data.Length], unit.Layout.Placings);
            var buffer = new double[placings.Max(placing => placing.Parameters.Length)];
            for (var block = 0; block < rows.Length; block++)
            {
                var (first, parameters, _, _) = placings[block];
                var own = buffer.AsSpan(0, parameters.Length);
                for (var column = 0; column < own.Length; column++)
                {
                    own[column] = modelVector[parameters[column]];
                }

                for (var row = 0; row * own.Length < rows[block].Length; row++)
                {
                    product[first + row] = TensorPrimitives.Dot<double>(rows[block].AsSpan(row * own.Length, own.Length), own);
                }
            }

            return product;
        }

        public override double[] MultiplyTransposed(double[] dataVector) =>
            MultiplyTransposed(dataVector, IndexRuns.Between(0, unit.ParameterCount));

        public override double[] MultiplyTransposed(double[] dataVector, IndexRuns places)
        {
            var (seen, placings) = unit.Layout;
            var (packed, buffer) = (new double[seen.Count], new double[placings.Max(placing => placing.Parameters.Length)]);
            for (var block = 0; block < rows.Length; block++)
            {
                var (first, _, columns, _) = placings[block];
                var own = buffer.AsSpan(0, columns.Length);
                own.Clear();
                for (var row = 0; row * own.Length < rows[block].Length; row++)
                {
                    TensorPrimitives.MultiplyAdd(rows[block].AsSpan(row * own.Length, own.Length), dataVector[first + row], own, own);
                }

                for (var column = 0; column < own.Length; column++)
                {
                    packed[columns[column]] += own[column];
                }
            }

            if (places.Count == seen.Count)
            {
                return packed;
            }

            var product = new double[places.Count];
            seen.Add(packed, places, product);
            return product;
        }

        public override SolveRecord[] TakeSolves()
        {
            (var taken, Solves) = (Solves, []);
            return taken;
        }

        public override void Dispose()
        {
        }
    }
}
