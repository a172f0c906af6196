using System.Collections.Immutable;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The arrays that a model has. The first is its horizontal resistivity.</summary>
internal static class ShownArrays
{
    /// <summary>A chargeability is shown in mV/V.</summary>
    public const double PerMille = 1000;

    public static ShownArray[] Of(EarthModel earth)
    {
        var grid = earth.GroundGrid();
        var (horizontal, vertical) = (grid?.Conductivity ?? [], grid?.VerticalConductivity ?? []);
        List<ShownArray> arrays = [Resistivity(horizontal)];
        if (!vertical.IsEmpty || earth.Materials().Any(material => material.Conductivity.Zz != material.Conductivity.Horizontal))
        {
            arrays.Add(VerticalResistivity(vertical.IsEmpty ? horizontal : vertical));
        }

        if (earth.IsChargeable())
        {
            arrays.Add(Chargeability(grid?.Chargeability ?? []) with { IsShownToo = true });
        }

        if (earth.IsMagnetic())
        {
            arrays.Add(new("Relative permeability", ArrayKind.Magnitude, _ => 1, material => material.Permeability.Horizontal));
        }

        return [.. arrays];
    }

    public static ShownArray[] Of(InversionResult result)
    {
        ShownArray? OfFreeCells(string quantity, ArrayKind kind, ImmutableArray<double> values)
        {
            var all = new double[values.IsEmpty ? 0 : result.Mesh.CellCount];
            Array.Fill(all, double.NaN);
            for (var place = 0; place < values.Length; place++)
            {
                all[result.FreeCells[place]] = values[place];
            }

            return values.IsEmpty ? null : new(quantity, kind, cell => all[cell], _ => double.NaN);
        }

        var index = OfFreeCells("DOI index", ArrayKind.Index, result.DoiIndex);
        var ipIndex = OfFreeCells("IP DOI index", ArrayKind.Index, result.IpDoiIndex);

        // With ip surveys alone, the resistivity is the job's.
        var ofResistivity = result.Iterations is [{ IsOfPolarisation: true }, ..] ? null : index;
        IEnumerable<ShownArray> OfEpoch(EpochModel epoch, int number)
        {
            var isShown = number == 0;
            yield return Resistivity(epoch.Conductivity) with { FadedBy = ofResistivity };
            if (!epoch.VerticalConductivity.IsEmpty)
            {
                yield return VerticalResistivity(epoch.VerticalConductivity) with { FadedBy = ofResistivity };
            }

            if (number > 0)
            {
                var ratio = new ShownArray("Ratio", ArrayKind.Ratio, cell => result.Conductivity[cell] / epoch.Conductivity[cell], _ => 1);
                yield return ratio with { FadedBy = ofResistivity, IsShownToo = number == result.Epochs.Length - 1 };
            }

            if (!epoch.Chargeability.IsEmpty)
            {
                yield return Chargeability(epoch.Chargeability) with { FadedBy = ipIndex ?? index, IsShownToo = isShown };
            }

            if (!epoch.Phase.IsEmpty)
            {
                var phase = new ShownArray("Phase", ArrayKind.Polarisation, cell => epoch.Phase[cell], _ => 0) { Unit = "mrad" };
                yield return phase with { FadedBy = ipIndex ?? index, IsShownToo = isShown };
            }
        }

        var only = new EpochModel("", result.Conductivity, result.VerticalConductivity)
        {
            Chargeability = result.Chargeability,
            Phase = result.Phase,
        };
        ShownArray?[] appraisal =
        [
            OfFreeCells("Sensitivity", ArrayKind.Magnitude, result.Sensitivity), index,
            OfFreeCells("IP sensitivity", ArrayKind.Magnitude, result.IpSensitivity), ipIndex,
        ];
        var found = result.Epochs.IsEmpty
            ? OfEpoch(only, 0)
            : result.Epochs.SelectMany((epoch, number) => OfEpoch(epoch, number).Select(array => array with { Epoch = epoch.Name }));
        return [.. found, .. appraisal.OfType<ShownArray>()];
    }

    private static ShownArray Resistivity(ImmutableArray<double> conductivity) =>
        new("Resistivity", ArrayKind.Resistivity, cell => 1 / conductivity[cell], material => 1 / material.Conductivity.Horizontal)
        {
            Unit = "Ωm",
        };

    private static ShownArray VerticalResistivity(ImmutableArray<double> conductivity) =>
        Resistivity(conductivity) with { Quantity = "Vertical resistivity", OfMaterial = material => 1 / material.Conductivity.Zz };

    private static ShownArray Chargeability(ImmutableArray<double> values) => new(
        "Chargeability", ArrayKind.Polarisation, cell => values.IsEmpty ? 0 : PerMille * values[cell],
        material => PerMille * material.Chargeability)
    {
        Unit = "mV/V",
    };
}
