using System.Numerics;
using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Divides a unit by its data, by the frequencies of a transient or by polarisations, whichever makes pieces shortest.</summary>
internal static class UnitDivider
{
    // A joint costs every product a second round, so it has to shorten the longest piece to this part.
    private const double WorthAJoint = 0.9;

    /// <param name="unit">The unit.</param>
    /// <param name="count">The most pieces.</param>
    /// <param name="firstSlot">Where their values go if they need a joint.</param>
    public static Division Divide(SurveyUnit unit, int count, int firstSlot)
    {
        var byData = ByData(unit, count);
        var (parts, joint) = Jointed(unit, count, firstSlot);
        SurveyUnit[] jointed = [.. parts.SelectMany(part => ByData(part, count / parts.Length))];
        static double Longest(SurveyUnit[] pieces) => pieces.Max(piece => piece.Work.Total);
        var isJointed = parts.Length > 0 && Longest(jointed) < WorthAJoint * Longest(byData);
        var pieces = isJointed ? jointed : byData;
        var named = pieces.Select((piece, index) => piece.Named(Invariant($"{unit.Name}, piece {index + 1} of {pieces.Length}")));
        return pieces.Length == 1 ? new([unit]) : new([.. named], isJointed ? joint : null);
    }

    private static SurveyUnit[] ByData(SurveyUnit unit, int count) =>
        count > 1 && new DataGroups(new(unit), unit.DataIndices.Length).Of(count) is [_, _, ..] groups
            ? [.. groups.Select(unit.Only)]
            : [unit];

    private static (SurveyUnit[] Parts, Joint? Joint) Jointed(SurveyUnit unit, int count, int firstSlot) => unit.Parts switch
    {
        [var first, .., var last] when first.Arrangement == last.Arrangement =>
            unit.Weights is null ? (ByBands(unit, count), null) : ByFrequencies(unit, count, firstSlot),

        // The rows of a Jacobian take one adjoint field for both polarisations, and would take five for each.
        [LinearExperiment { Arrangement: { Sources: [PlaneWave, ..], Space: null or { NeedsGradientsOnly: true } } } waves] =>
            ByPolarisations(unit.Name, waves, firstSlot),
        _ => ([], null),
    };

    /// <summary>Neighbouring frequencies stay together, since a basis of few of them serves the rest.</summary>
    private static SurveyUnit[] ByBands(SurveyUnit unit, int count) =>
        [.. unit.Parts.Zip(unit.DataIndices.Chunk(unit.Parts[0].RealCount)).Index()
            .GroupBy(part => (long)part.Index * count / unit.Parts.Length, part => part.Item)
            .Select(band => new SurveyUnit(unit.Name, [.. band.Select(part => part.First)], [.. band.SelectMany(part => part.Second)]))];

    /// <summary>The frequencies are dealt in turn, since the high ones take the most iterations.</summary>
    private static (SurveyUnit[], Joint) ByFrequencies(SurveyUnit unit, int count, int firstSlot)
    {
        var width = unit.Parts[0].RealCount;
        SurveyUnit[] pieces = [.. Enumerable.Range(0, unit.Parts.Length).GroupBy(part => part % count).Select(own => new SurveyUnit(
            unit.Name,
            [.. own.Select(part => unit.Parts[part])],
            [.. own.SelectMany(part => Enumerable.Range(firstSlot + (part * width), width))]))];
        Term[][] Weights(double[] values) => [.. unit.DataIndices.Select((_, datum) => unit.Weights!(datum).ToArray())];
        return (pieces, new(values => unit.Combine(values), Weights) { TransformErrors = unit.TransformErrors });
    }

    private static (SurveyUnit[], Joint) ByPolarisations(string name, LinearExperiment waves, int firstSlot)
    {
        var (arrangement, rule) = (waves.Arrangement, waves.Rule);
        var identity = new LinearRule(arrangement.Readings.Length, arrangement.Receivers.Length, reading => [new(reading, 1)]);
        var asRead = waves with { Rule = identity };
        SurveyUnit[] pieces = [.. arrangement.ReadingsOfSource.Select(own => new SurveyUnit(
            name, [asRead.Only([.. own])], [.. own.SelectMany(reading => Enumerable.Range(firstSlot + (2 * reading), 2))]))];
        var numbers = arrangement.Readings.Index().ToDictionary(one => (one.Item.Source, one.Item.Receiver), one => one.Index);
        static Complex[] Readings(double[] values) => [.. values.Chunk(2).Select(parts => new Complex(parts[0], parts[1]))];
        Term[][] Differentiate(double[] values)
        {
            var derivative = rule.Differentiate(Readings(values));
            return [.. derivative.Terms.SelectMany(terms => AsReal(
                from term in terms
                let reading = arrangement.Readings[term.Index]
                from part in derivative.StandIn(reading.Receiver)
                select new Factor(numbers[(reading.Source, part.Index)], term.Value * part.Value)))];
        }

        return (pieces, new(values => Jacobian.Flatten(rule.Combine(Readings(values)), isComplex: true), Differentiate));
    }

    /// <summary>The real and the imaginary part of a complex sum.</summary>
    private static Term[][] AsReal(IEnumerable<Factor> factors) =>
    [
        [.. factors.SelectMany(one => new Term[] { new(2 * one.Index, one.Value.Real), new((2 * one.Index) + 1, -one.Value.Imaginary) })],
        [.. factors.SelectMany(one => new Term[] { new(2 * one.Index, one.Value.Imaginary), new((2 * one.Index) + 1, one.Value.Real) })],
    ];
}
