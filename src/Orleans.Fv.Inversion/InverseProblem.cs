using Orleans.Fv.Meshes;

namespace Orleans.Fv.Inversion;

/// <summary>What an inversion is to fit, and with what. A parameter is ln σ of a free cell.</summary>
internal sealed record InverseProblem(
    Mesh Mesh, int[] FreeCells, double[] Reference, double[] Observed, double[] StandardDeviations, InversionSettings Settings)
{
    /// <summary>The runs of values that are complex data, each a real and an imaginary part.</summary>
    public IReadOnlyList<Range> ComplexRuns { get; init; } = [];

    /// <summary>The values of each survey.</summary>
    public IReadOnlyList<Range> Surveys { get; init; } = [];

    /// <summary>The starting model, if it is not the reference.</summary>
    public double[]? Start { get; init; }

    /// <summary>The part of each free cell that is ground, if any is cut by its surface. Bounds hold for that part.</summary>
    public double[]? GroundShares { get; init; }

    /// <summary>Bounds on the parameters themselves, in place of the settings' resistivities.</summary>
    public Interval? ParameterBounds { get; init; }

    /// <summary>Whether the regulariser counts cells and not metres.</summary>
    public bool SmoothsByCell { get; init; }

    /// <summary>The parameters of a cell: 1, or 2 for a block of horizontal values and one of vertical.</summary>
    public int Components { get; init; } = 1;

    /// <summary>The times that have such blocks each, one time after another.</summary>
    public int Epochs { get; init; } = 1;

    /// <summary>The parameters after those of the cells. They are independent, without bounds, and cost their squares.</summary>
    public int Nuisances { get; init; }

    /// <summary>Those of them whose mean is held near zero, because the data cannot tell it from a change of the cells.</summary>
    public int[] Centred { get; init; } = [];

    /// <summary>Whether the blocks of all epochs are followed by one of chargeability for each. Bounds do not hold for those.</summary>
    public bool HasChargeability { get; init; }

    /// <summary>The blocks of conductivity, each with a parameter for every free cell.</summary>
    public int ConductivityBlocks => Epochs * Components;

    public int Blocks => ConductivityBlocks + (HasChargeability ? Epochs : 0);

    /// <summary>The parameters of all blocks.</summary>
    public int CellParameters => Blocks * FreeCells.Length;

    /// <summary>The first value of each datum.</summary>
    public IEnumerable<(int Index, bool IsComplex)> Data()
    {
        var next = 0;
        foreach (var run in ComplexRuns.Append(Observed.Length..Observed.Length))
        {
            for (; next < run.End.Value; next += next < run.Start.Value ? 1 : 2)
            {
                yield return (next, next >= run.Start.Value);
            }
        }
    }

    /// <summary>(observed − predicted) / standard deviation.</summary>
    public double[] Residual(double[] predicted) => Observed.Plus(-1, predicted).Over(StandardDeviations);

    /// <exception cref="InputException">The problem cannot be inverted.</exception>
    public void Validate()
    {
        Require(
            Settings.Target > 0 && double.IsFinite(Settings.Target),
            $"inversion.target is {Settings.Target}. Give a positive RMS; 1 fits the data to their errors.");
        Require(Settings.Iterations >= 0, $"inversion.iterations is {Settings.Iterations}. Give zero or more.");
        Require(
            Settings.SmoothingLengths is not { } lengths || (lengths is { X: > 0, Y: > 0, Z: > 0 } && double.IsFinite(lengths.Length())),
            $"inversion.smoothing is {Settings.SmoothingLengths}. Give three lengths above zero.");
        Require(
            Settings.Style == ModelStyle.Smooth || Settings.Optimiser != Optimiser.Lbfgs,
            $"inversion.style needs Gauss-Newton steps, but the optimiser is lbfgs. Remove one of the two.");
        Require(
            Settings.Style == ModelStyle.Smooth || !Settings.SeeksSmoothest,
            $"inversion.smoothest is true, but inversion.style asks for a model that is not smooth. Remove one of the two.");
        Require(
            Settings.Change is > 0 and <= 1,
            $"inversion.change is {Settings.Change}. Give the size of the change between epochs as a part of the ground's structure, up to 1.");
        Require(FreeCells.Length > 0, $"inversion: no cell is free to change. Widen the region or the mask.");
        Require(
            Reference.Length == CellParameters + Nuisances && Reference.All(double.IsFinite),
            $"inversion: the start has {Reference.Count(double.IsFinite)} finite values. Give {CellParameters + Nuisances}, one per free cell.");
        Require(Observed.Length > 0, $"inversion: there are no observed values. Give data with values and errors.");
        Require(
            StandardDeviations.Length == Observed.Length,
            $"inversion: there are {Observed.Length} observed values and {StandardDeviations.Length} errors. Give one for each.");
        for (var i = 0; i < Observed.Length; i++)
        {
            Require(double.IsFinite(Observed[i]), $"inversion: observed value {i + 1} is {Observed[i]}. Give a number, or remove it.");
            Require(
                StandardDeviations[i] > 0 && double.IsFinite(StandardDeviations[i]),
                $"inversion: observed value {i + 1} has the error {StandardDeviations[i]}. Give a positive one, or set an error floor.");
        }

        new ModelBounds(this).Check();
    }

    private static void Require(bool condition, FormattableString message)
    {
        if (!condition)
        {
            throw new InputException(FormattableString.Invariant(message));
        }
    }
}
