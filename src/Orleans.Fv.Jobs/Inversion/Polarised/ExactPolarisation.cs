using Orleans.Fv.Inversion;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>The voltages of the plain surveys at each shift that a model of polarisation needs.</summary>
/// <param name="Kind">What they are read as.</param>
/// <param name="Strongest">The model's largest q.</param>
/// <param name="OfShifts">The voltages.</param>
/// <param name="IsChecked">Whether they come from the finer meshes.</param>
internal sealed record PolarisedVoltages(Polarisation Kind, double Strongest, double[][] OfShifts, bool IsChecked)
{
    public double PolarisedAt(int place) => Read(place).Polarised;

    /// <summary>An amplitude as a multiple of the voltage without phases.</summary>
    public double AmplitudeFactorAt(int place) => OfShifts[0][place] == 0 ? 1 : Read(place).Voltage / OfShifts[0][place];

    private (double Voltage, double Polarised) Read(int place) => Kind.Read(Strongest, Array.ConvertAll(OfShifts, values => values[place]));
}

/// <summary>Solves for the ip data of a model by their definition, on the finest meshes that can be solved.</summary>
/// <param name="rows">Their parameters.</param>
/// <param name="solver">Solves the voltages.</param>
/// <param name="ground">The resistivity model.</param>
internal sealed class ExactPolarisation(PolarisedRows rows, IVoltageSolver solver, double[] ground)
{
    private readonly Dictionary<bool, double[]?> atRest = [];
    private (double[] Model, PolarisedVoltages Voltages)? latest;

    public async Task<PolarisedVoltages> SolveAsync(double[] model, CancellationToken cancellation)
    {
        if (latest is not var (solved, _) || !solved.AsSpan().SequenceEqual(model))
        {
            latest = (model, await TrySolveAsync(model, isCheck: true, cancellation) ?? await SolveRoughlyAsync(model, cancellation));
        }

        return latest.Value.Voltages;
    }

    /// <summary>The same on the meshes that steer.</summary>
    public async Task<PolarisedVoltages> SolveRoughlyAsync(double[] model, CancellationToken cancellation) =>
        (await TrySolveAsync(model, isCheck: false, cancellation))!;

    /// <summary>The voltages without any polarisation; null if the finer meshes cannot give them.</summary>
    public async Task<double[]?> AtRestAsync(bool isCheck, CancellationToken cancellation) =>
        atRest.TryGetValue(isCheck, out var known) ? known : atRest[isCheck] = await VoltagesAsync(0, ground, isCheck, cancellation);

    private async Task<double[]?> VoltagesAsync(double shift, double[] model, bool isCheck, CancellationToken cancellation) =>
        isCheck ? await solver.CheckAsync(shift, model, cancellation) : await solver.SolveAsync(shift, model, cancellation);

    private async Task<PolarisedVoltages?> TrySolveAsync(double[] model, bool isCheck, CancellationToken cancellation)
    {
        var strengths = rows.StrengthsOf(model);
        var (strongest, change, ofShifts) = (strengths.Max(), rows.ToConductivities(strengths), new List<double[]>());
        foreach (var shift in rows.Kind.Shifts(strongest))
        {
            if ((shift == 0
                ? await AtRestAsync(isCheck, cancellation)
                : await VoltagesAsync(shift, ground.Plus(shift, change), isCheck, cancellation)) is not { } voltages)
            {
                return null;
            }

            ofShifts.Add(voltages);
        }

        return new(rows.Kind, strongest, [.. ofShifts], isCheck);
    }
}
