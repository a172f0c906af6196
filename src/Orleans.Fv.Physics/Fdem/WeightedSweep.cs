using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Data that are fixed weighted sums over a sweep of frequencies on one mesh: a window of times, or the static limit.</summary>
internal sealed class WeightedSweep(string name, UnitGroup sweep, WeightedSweep.Row[] rows) : WorkUnit
{
    public override string Name => name;

    public override Mesh Mesh => sweep.Mesh;

    public override int[] DataIndices { get; } = Array.ConvertAll(rows, row => row.DataIndex);

    public override int SourceCount => sweep.SourceCount;

    public override int ReceiverCount => sweep.ReceiverCount;

    public override UnitForecast Forecast(long memoryLimit) => sweep.Forecast(memoryLimit);

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) =>
        new Solution(rows, sweep.Solve(model, (previous as Solution)?.Spectrum, memoryLimit));

    /// <param name="DataIndex">Where the value goes.</param>
    /// <param name="Channel">Its row in each of the sweep's frequencies.</param>
    /// <param name="Weights">On the real and the imaginary part at each frequency.</param>
    internal sealed record Row(int DataIndex, int Channel, double[] Weights);

    private sealed class Solution : UnitSolution
    {
        private readonly Row[] rows;

        public Solution(Row[] rows, UnitSolution spectrum)
        {
            (this.rows, Spectrum) = (rows, spectrum);
            Data = Combine(spectrum.Data);
        }

        public UnitSolution Spectrum { get; }

        public override double[] Data { get; }

        public override long Bytes => Spectrum.Bytes;

        public override double[] Multiply(double[] modelVector) => Combine(Spectrum.Multiply(modelVector));

        public override double[] MultiplyTransposed(double[] dataVector)
        {
            var weights = new double[Spectrum.Data.Length];
            foreach (var (row, value) in rows.Zip(dataVector))
            {
                for (var i = 0; i < row.Weights.Length; i++)
                {
                    weights[Place(row, i)] += value * row.Weights[i];
                }
            }

            var product = Spectrum.MultiplyTransposed(weights);
            Record(Spectrum.TakeSolves());
            return product;
        }

        public override void Dispose() => Spectrum.Dispose();

        private int Place(Row row, int weight) =>
            (weight / 2 * (2 * Spectrum.Data.Length / row.Weights.Length)) + (2 * row.Channel) + (weight % 2);

        private double[] Combine(double[] spectrum)
        {
            Record(Spectrum.TakeSolves());
            return Array.ConvertAll(rows, row => row.Weights.Select((weight, i) => weight * spectrum[Place(row, i)]).Sum());
        }
    }
}
