using Orleans.Fv.Inversion;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>
/// The values of a simulation that an inversion fits. A real datum among complex ones has an imaginary part of zero in the data
/// vector. That is no measurement, so the optimiser never sees it.
/// </summary>
internal sealed class FittedValues
{
    private readonly IndexRuns places;
    private readonly int allValues;

    public FittedValues(Simulation simulation)
    {
        var fitted = new List<int>();
        foreach (var survey in simulation.Surveys)
        {
            var first = fitted.Count;
            for (var row = 0; row < survey.RowCount; row++, allValues += survey.ValuesPerRow)
            {
                var (start, width) = (fitted.Count, survey.MeasuredValuesOf(row));
                fitted.AddRange(Enumerable.Range(allValues, width));
                if (width == 2 && ComplexRuns is [.., var last] && last.End.Value == start && start > first)
                {
                    ComplexRuns[^1] = last.Start..fitted.Count;
                }
                else if (width == 2)
                {
                    ComplexRuns.Add(start..fitted.Count);
                }
            }

            if (fitted.Count > first)
            {
                Surveys.Add(first..fitted.Count);
            }
        }

        places = IndexRuns.Of(fitted);
    }

    /// <summary>The fitted values of each survey.</summary>
    public List<Range> Surveys { get; } = [];

    /// <summary>The runs of them that are complex data.</summary>
    public List<Range> ComplexRuns { get; } = [];

    /// <summary>The length of the data vector.</summary>
    public int AllValues => allValues;

    private bool AreAll => places.Count == allValues;

    /// <summary>Those of a data vector.</summary>
    public double[] Of(double[] data) => AreAll ? data : places.Pack<double>(data);

    /// <summary>The operator that gives and takes only these.</summary>
    public IForwardOperator Of(IForwardOperator forward) => AreAll ? forward : new Operator(forward, this);

    /// <summary>The data vector, with zeros between them.</summary>
    public double[] ToData(double[] fitted)
    {
        var data = new double[allValues];
        places.Unpack<double>(fitted, data);
        return data;
    }

    private sealed class Operator(IForwardOperator whole, FittedValues fitted) : IForwardOperator
    {
        public async Task<double[]> PredictAsync(double[] model, CancellationToken cancellation) =>
            fitted.Of(await whole.PredictAsync(model, cancellation));

        public async Task<double[]> DraftAsync(double[] model, CancellationToken cancellation) =>
            fitted.Of(await whole.DraftAsync(model, cancellation));

        public async Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation) =>
            fitted.Of(await whole.MultiplyAsync(model, modelVector, cancellation));

        public Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation) =>
            whole.MultiplyTransposedAsync(model, fitted.ToData(dataVector), cancellation);

        public async Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
            double[] model, double[] modelVector, double[] weights, CancellationToken cancellation)
        {
            var (image, normal) = await whole.MultiplyNormalAsync(model, modelVector, fitted.ToData(weights), cancellation);
            return (fitted.Of(image), normal);
        }
    }
}
