using System.Numerics;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>A survey's 'derive': puts phase tensors, or apparent resistivities and phases, in the place of its impedances.</summary>
internal static class MtDerivation
{
    public const string Key = "derive";

    private static readonly Dictionary<string, MtQuantity[]> Choices = new()
    {
        ["phase-tensor"] = [MtQuantity.PhaseTensor],
        ["resistivity-phase"] = [MtQuantity.ApparentResistivity, MtQuantity.Phase],
    };

    /// <param name="readings">Those that are no impedances stay.</param>
    /// <param name="derive">What is asked for.</param>
    /// <param name="source">Is told what is left out.</param>
    public static List<MtReading> Apply(List<MtReading> readings, JobNode derive, Table source)
    {
        var quantities = derive.SomeItems().SelectMany(item => item.Choice(Choices)).ToArray();
        MtKind[] kinds = [.. MtKind.All.Where(kind => quantities.Contains(kind.Quantity))];
        if (!readings.Exists(reading => reading.IsImpedance))
        {
            throw derive.Error("needs impedances, but the data have none. Remove it.");
        }

        // A repeated measurement makes a tensor of its own.
        var tensors = readings.Index().GroupBy(one => (Site(one.Item), one.Item.Kind)).SelectMany(same => same.Index())
            .OrderBy(one => one.Item.Index).GroupBy(one => (Site(one.Item.Item), Repeat: one.Index), one => one.Item.Item);
        return [.. tensors.SelectMany(same =>
            Derived([.. same.Where(reading => reading.IsImpedance)], kinds, source).Concat(same.Where(reading => !reading.IsImpedance)))];
    }

    private static object Site(MtReading reading) => (reading.Station, reading.At, reading.Frequency, reading.Azimuth);

    private static List<MtReading> Derived(MtReading[] parts, MtKind[] kinds, Table source)
    {
        List<MtReading> derived = [.. kinds.Select(kind => Derived(kind, parts)).OfType<MtReading>()];

        // The rows of a forward run need no values, and a template has zeros.
        var areMeasured = Array.Exists(parts, part => part.Value != 0) && Array.TrueForAll(parts, part => Complex.IsFinite(part.Value));
        derived.RemoveAll(reading => areMeasured && !Complex.IsFinite(reading.Value));
        static bool IsOfTensor(MtKind kind) => kind.Quantity == MtQuantity.PhaseTensor;
        if (parts is [var first, ..] && Array.Exists(kinds, IsOfTensor) && !derived.Exists(reading => IsOfTensor(reading.Kind)))
        {
            source.Drop(
                source.Header with { Line = first.Line },
                "a phase tensor needs all four impedances, with a real part that can be inverted",
                MtTable.Named(first));
        }

        return derived;
    }

    /// <summary>Null if an impedance that it needs is missing.</summary>
    private static MtReading? Derived(MtKind kind, MtReading[] parts)
    {
        var needs = kind.Needs(isDistorted: false);
        var used = Array.FindAll(parts, part => needs.Contains(part.Component));
        if (used.Length < needs.Length)
        {
            return null;
        }

        var (value, std) = kind.Of(Array.ConvertAll(used, part => (part.Component, part.Value, part.Std)), used[0].Frequency);
        return used.First(part => part.Component == kind.Component) with
        {
            Quantity = kind.Quantity,
            Value = double.IsFinite(value) ? value : Complex.NaN,
            Std = std,
        };
    }
}
