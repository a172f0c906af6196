using System.Numerics.Tensors;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>Gathers the derivatives of a sounding's readings at each frequency, and sums them into those of its values.</summary>
internal sealed class TransientRows(TransientExperiment experiment, Setup setup, ConductivityChange change)
{
    // By frequency and reading.
    private readonly (double[] Real, double[] Imaginary)[][] derivatives = new (double[], double[])[experiment.Frequencies.Length][];

    private ISensitivity? sensitivity;

    /// <param name="frequency">Its place among the experiment's.</param>
    /// <param name="fields">Those of the sources, and then of the receivers.</param>
    public void Add(int frequency, double[][] fields)
    {
        // Without dispersion the scattering source is proportional to the frequency, so that of one serves all.
        var own = experiment.IsDispersive ? experiment.Frequencies[frequency] : experiment.Frequency;
        sensitivity = sensitivity is null || experiment.IsDispersive
            ? ((IScatteringScheme)setup.Scheme).Differentiate(own, change)
            : sensitivity;
        derivatives[frequency] = [.. setup.Arrangement.Readings.Select((reading, index) =>
        {
            var (real, imaginary) = (new double[setup.Map!.CellValues], new double[setup.Map.CellValues]);
            var (adjoint, gain) = (fields[setup.Sources.Length + reading.Receiver], experiment.Frequencies[frequency] / own);
            sensitivity.AddProduct(adjoint, fields[reading.Source], setup.Gain(index) * gain, real, imaginary);
            return (real, imaginary);
        })];
    }

    public CellJacobian ToJacobian()
    {
        // The air comes last, and never changes.
        var row = new double[derivatives[0].Max(one => one.Imaginary.AsSpan().LastIndexOfAnyExcept(0) + 1)];
        var rows = new JacobianRows(experiment.Values.Length, row.Length);
        foreach (var (index, value) in experiment.Values.Index())
        {
            Array.Clear(row);
            foreach (var (weight, ofReadings) in value.Weights.Zip(derivatives))
            {
                TensorPrimitives.MultiplyAdd(ofReadings[value.Reading].Real.AsSpan(0, row.Length), weight.Real, row, row);
                TensorPrimitives.MultiplyAdd(ofReadings[value.Reading].Imaginary.AsSpan(0, row.Length), -weight.Imaginary, row, row);
            }

            rows.SetRow(index, row);
        }

        return new(setup.Map!, rows, experiment.Values.Length, row.Length);
    }
}
