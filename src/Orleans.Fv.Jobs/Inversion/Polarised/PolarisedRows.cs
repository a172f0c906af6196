using System.Numerics.Tensors;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>
/// The rows of an inversion's ip surveys, and their parameters: one for the strength q of a <see cref="Polarisation"/> in each
/// free cell, for one epoch after another.
/// </summary>
internal sealed class PolarisedRows
{
    // A chargeability of 0.999, and a phase just short of a right angle.
    private const double MostStrength = 7, MostPhase = 1.5;

    private readonly ModelSpace space;

    public PolarisedRows(VoltageSurveys surveys, ModelSpace space, double level)
    {
        this.space = space;
        var parts = surveys.Given.SurveyParts().Where(part => part.Survey is DcSurvey { IsPolarised: true }).ToArray();
        Surveys = [.. parts.Select(part => part.Survey)];
        Given = [.. parts.SelectMany(part => Enumerable.Range(part.First, part.Survey.RowCount))];
        Voltages = Array.ConvertAll(Given, value => surveys.Places[value]);
        Kind = surveys.Polarisations[0];
        Scale = new(level, Kind.Frequency is null ? MostStrength : MostPhase);
    }

    public Survey[] Surveys { get; }

    /// <summary>Where each row stands among the job's values.</summary>
    public int[] Given { get; }

    /// <summary>Where its voltage stands among those of the plain surveys.</summary>
    public int[] Voltages { get; }

    /// <summary>Rows read alike at any frequency, so that of the first epoch stands for all.</summary>
    public Polarisation Kind { get; }

    public StrengthScale Scale { get; }

    public double[] StrengthsOf(double[] model) => Array.ConvertAll(model, Scale.StrengthOf);

    /// <summary>The change of the resistivity's parameters that some strengths stand for. It scales each cell's whole tensor.</summary>
    public double[] ToConductivities(double[] strengths)
    {
        var change = new double[space.Count];
        ForBlocks((own, theirs, length) => strengths.AsSpan(own, length).CopyTo(change.AsSpan(theirs)));
        return change;
    }

    /// <summary>Its transpose.</summary>
    public double[] FromConductivities(double[] gradient)
    {
        var sums = new double[space.Epochs.Length * space.FreeCells.Length];
        ForBlocks((own, theirs, length) =>
            TensorPrimitives.Add(sums.AsSpan(own, length), gradient.AsSpan(theirs, length), sums.AsSpan(own, length)));
        return sums;
    }

    private void ForBlocks(Action<int, int, int> act)
    {
        var cells = space.FreeCells.Length;
        for (var block = 0; block < space.Epochs.Length * space.Components; block++)
        {
            act(block / space.Components * cells, block * cells, cells);
        }
    }
}
