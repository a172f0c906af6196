using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats;

/// <summary>
/// Pairs of small coils on a boom, as in a helicopter's bird or a conductivity meter. The transmitters share one place ahead, so that a
/// sounding is one source for each direction, and the mean pair is centred on the sounding's place.
/// </summary>
internal sealed class CoilSystem : SurveySystem
{
    private static readonly Dictionary<string, Geometry> Geometries = new()
    {
        ["hcp"] = new(Axis: 2, ReceiverAzimuth: null),
        ["vcp"] = new(Axis: 1, ReceiverAzimuth: -90),

        // The primary field of coaxial coils has the other sign, which makes their ppm negative. Instruments report them as positive.
        ["coaxial"] = new(Axis: 0, ReceiverAzimuth: 0, Sign: -1),
        ["perpendicular"] = new(Axis: 2, ReceiverAzimuth: 180),
    };

    private readonly Pair[] pairs;
    private readonly Vector3D transmitter;

    public CoilSystem(JobNode node) : base(node)
    {
        pairs = [.. node.Required("coils", "[{frequency: 400, geometry: hcp, separation: 7.9}]").SomeItems().Select(ReadPair)];
        transmitter = new(pairs.Average(pair => pair.Separation) / 2, 0, 0);
        Receivers =
            [.. pairs.Select(pair => new SystemReceiver(new(transmitter.X - pair.Separation, 0, 0), pair.Geometry.ReceiverAzimuth))];
    }

    public override SystemReceiver[] Receivers { get; }

    public override IEnumerable<(string Column, IEnumerable<string> Values)> Channels =>
    [
        ("frequency", pairs.Select(pair => Numbers.Format(pair.Frequency))),
        ("component", pairs.Select(pair => pair.Geometry.ReceiverAzimuth is null ? "hz-ppm" : "h-ppm")),
    ];

    public override string SignedColumn => "imag";

    public override double Scale(int channel) => pairs[channel].Geometry.Sign * pairs[channel].Scale;

    public override int UsualSign(int channel) => pairs[channel].Geometry.Sign;

    /// <summary>A conductivity meter shows its quadrature Q as σ = 4 Q / (ω μ₀ s²).</summary>
    public override Unit AtReceiver(Unit given, string column, int channel) =>
        column == "imag" && given.Dimension == Unit.Of("S/m").Dimension && pairs[channel] is var pair
            ? new(given.Size * Math.PI * pair.Frequency * EdgeCoefficients.Mu0 * pair.Separation * pair.Separation / 2, default)
            : given;

    public override string SourceOf(Sounding sounding, int channel) =>
        pairs[channel].Geometry.Axis is < 2 and var axis ? $"{sounding.Name}-{"xy"[axis]}" : sounding.Name;

    public override IEnumerable<string[]> SourceRows(Sounding sounding, int channel, Normalisation per)
    {
        var axis = sounding.Turned(Vector3D.Unit(pairs[channel].Geometry.Axis));
        var direction = axis.Z == 1 ? "z" : $"{Numbers.Format(axis.X, 12)} {Numbers.Format(axis.Y, 12)} 0";
        return [[SourceOf(sounding, channel), "magnetic-dipole", .. sounding.Fields(transmitter), direction, "1", ""]];
    }

    /// <summary>BGR's headers list the pairs. Geometry 1 is coplanar, and 4 is coaxial, stored four times as large.</summary>
    public override void Review(ForeignTable file, ColumnPlan plan, double? lowest, ICollection<string> warnings)
    {
        const double Tolerance = 0.01;
        static bool Near(double one, double other) => Math.Abs(one - other) <= Tolerance * Math.Abs(other);
        var (name, remarks) = (file.Table.Header.File, file.Remarks);
        if (remarks.GetValueOrDefault("UNITFACTOR") is [not 1 and var factor])
        {
            warnings.Add(
                $"{name}: its header has the UNITFACTOR {Numbers.Format(factor)}, which is not applied. Use 'scale' if it should be.");
        }

        foreach (var (channel, pair) in remarks.ContainsKey("FREQUENCY") ? pairs.Index() : [])
        {
            var listed = Array.FindIndex(remarks["FREQUENCY"], frequency => Near(pair.Frequency, frequency));
            double Remark(string key) => remarks.GetValueOrDefault(key)?.ElementAtOrDefault(listed) ?? 0;
            var scale = Math.Abs(pair.Scale * (plan["real", channel]?.Rule.Scale ?? 1));
            var complaint = listed < 0 ? "lists no such frequency"
                : Remark("COILSEPERATION") is > 0 and var separation && !Near(pair.Separation, separation)
                    ? $"has the separation {Numbers.Format(separation)}"
                : Remark("COILGEOMETRY") == 4 && (pair.Geometry.Axis != 0 || !Near(scale, 0.25))
                    ? "has COILGEOMETRY 4, which is 'geometry: coaxial' with 'scale: 0.25'"
                : null;
            if (complaint is not null)
            {
                warnings.Add(
                    $"{name}: for the coils of {Numbers.Format(pair.Frequency)} Hz its header {complaint}. Check the survey's 'system'.");
            }
        }
    }

    private static Pair ReadPair(JobNode pair) => new(
        pair.WithKeys("frequency", "geometry", "separation", "scale").Required("frequency", "400").Positive(),
        pair.Required("geometry", "hcp").Choice(Geometries),
        pair.Required("separation", "7.9").Positive(),
        pair["scale"] is not { } scale ? 1 : scale.Number() != 0 ? scale.Number() : throw scale.Error("is 0. Give another factor."));

    /// <param name="Axis">The transmitter's, among the instrument's axes.</param>
    /// <param name="ReceiverAzimuth">See <see cref="SystemReceiver.Azimuth"/>.</param>
    /// <param name="Sign">That of its ppm over a conductor.</param>
    private sealed record Geometry(int Axis, double? ReceiverAzimuth, int Sign = 1);

    private sealed record Pair(double Frequency, Geometry Geometry, double Separation, double Scale);
}
