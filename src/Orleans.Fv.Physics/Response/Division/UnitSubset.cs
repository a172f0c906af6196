using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Some of a unit's data as a unit of their own, on the same meshes.</summary>
internal static class UnitSubset
{
    /// <param name="unit">The unit.</param>
    /// <param name="data">Places among its data, in order. Both parts of a complex value go together.</param>
    public static SurveyUnit Only(this SurveyUnit unit, int[] data)
    {
        // The frequencies of a transient must go on sharing one arrangement, so they keep the same values.
        var needed = data.SelectMany(unit.ValuesOf).ToLookup(value => unit.Parts[value.Part].Arrangement, value => value.Value)
            .ToDictionary(values => values.Key, values => values.Distinct().Order().ToArray());
        var (parts, shared) = (new List<Experiment>(), new Dictionary<Arrangement, Arrangement>());
        var (places, first) = (new Dictionary<int, int>(), 0);
        foreach (var part in unit.Parts)
        {
            if (needed.TryGetValue(part.Arrangement, out var values))
            {
                var own = part.Only(values);
                shared.TryAdd(part.Arrangement, own.Arrangement);
                parts.Add(own with { Arrangement = shared[part.Arrangement] });
                foreach (var real in values.SelectMany(value => Enumerable.Range(first + (value * part.Width), part.Width)))
                {
                    places.Add(real, places.Count);
                }
            }

            first += part.RealCount;
        }

        Func<int, IEnumerable<Term>>? Renumbered(Func<int, IEnumerable<Term>>? weights) =>
            weights is null ? null : datum => weights(data[datum]).Select(term => term with { Index = places[term.Index] });
        return new(unit.Name, [.. parts], Array.ConvertAll(data, datum => unit.DataIndices[datum]))
        {
            Weights = Renumbered(unit.Weights),
            CruderWeights = Renumbered(unit.CruderWeights),
            Extrapolates = unit.Extrapolates,
        };
    }
}
