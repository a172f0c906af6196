using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The header of a block of ModEM's data.</summary>
/// <param name="Holds">What its lines may be.</param>
/// <param name="Unit">The factor that takes its values to ours.</param>
/// <param name="IsConjugate">Whether it says exp(−iωt).</param>
/// <param name="Angle">The direction of its x axis.</param>
internal sealed record ModemBlock(MtKind[] Holds, double Unit, bool IsConjugate, double Angle)
{
    // In the order in which blocks are written. A block takes the first kind that holds all its lines.
    private static readonly (string Name, Func<MtKind, bool> Holds)[] Kinds =
    [
        ("Off_Diagonal_Impedance", kind => kind is { IsReal: false, IsOffDiagonal: true }),
        ("Full_Impedance", kind => kind is { IsReal: false, IsTipper: false }),
        ("Off_Diagonal_Rho_Phase", kind => kind is { IsReal: true, IsOffDiagonal: true }),
        ("Phase_Tensor", kind => kind.Quantity == MtQuantity.PhaseTensor),
        ("Full_Vertical_Components", kind => kind.IsTipper),
    ];

    public bool IsReal => Holds[0].IsReal;

    /// <summary>Lines of one rank go into one block, and the blocks follow in that order.</summary>
    public static int RankOf(MtKind kind) => Array.FindLastIndex(Kinds, block => block.Holds(kind));

    public static string NameFor(IEnumerable<MtKind> lines) => Array.Find(Kinds, block => lines.All(block.Holds)).Name;

    /// <summary>A component as ModEM spells it.</summary>
    public static string Spelled(MtKind kind) => (kind.IsTipper ? kind.Name.Remove(1, 1) : kind.Name).ToUpperInvariant();

    public static ModemBlock Read(UbcLine[] header)
    {
        var (name, sign, units) = (header[0].Words[0], string.Concat(header[1].Words), string.Concat(header[2].Words));
        var holds = Array.Find(Kinds, block => block.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Holds
            ?? throw header[0].Place.Error(
                $"data of the kind {Spelling.Quoted(name)} cannot be used. Give {string.Join(", ", Kinds.Select(block => block.Name))}.");

        // Files that call themselves off-diagonal do come with the diagonal too.
        MtKind[] kinds = [.. MtKind.All.Where(kind => RankOf(kind) == RankOf(MtKind.All.First(holds)))];
        return new(
            kinds,
            kinds[0].IsReal || kinds[0].IsTipper ? 1 : MtUnits.Ohms(units)
                ?? throw header[2].Place.Error($"the units are {Spelling.Quoted(units)}. Give {MtUnits.Known}."),
            MtUnits.IsConjugate(sign)
                ?? throw header[1].Place.Error($"the time factor is {header[1].Quoted}. Give exp(+i\\omega t) or exp(-i\\omega t)."),
            header[3].Number(0, "the angle"));
    }

    public MtKind KindOf(string word, Place place)
    {
        string[] known = [.. Holds.Select(Spelled)];
        return Array.FindIndex(known, name => name.Equals(word, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? Holds[index]
            : throw place.Error(
                $"the component is {Spelling.Quoted(word)}. Give {string.Join(", ", known[..^1])} or {known[^1]} in this block.");
    }

    /// <summary>
    /// Its readings with exp(+iωt). Programs differ in whether phases and phase tensors follow a header that says exp(−iωt), so their
    /// own signs decide.
    /// </summary>
    public List<MtReading> WithOurSign(List<MtReading> readings, Action<string> warn)
    {
        if (!IsConjugate)
        {
            return readings;
        }

        var evidence = readings.Sum(reading => reading.Kind switch
        {
            { Quantity: MtQuantity.Phase } => Math.Sign(double.SinPi(reading.Value.Real / 90)),
            { Quantity: MtQuantity.PhaseTensor, Component: MtComponent.Zxx or MtComponent.Zyy } => Math.Sign(reading.Value.Real),
            _ => 0,
        });
        if (evidence > 0)
        {
            warn("says exp(-i\\omega t), but the block's values have the signs of exp(+i\\omega t). They were taken as they are.");
            return readings;
        }

        return readings.ConvertAll(reading => reading with { Value = MtReading.Conjugate(reading.Value, reading.Quantity) });
    }
}
