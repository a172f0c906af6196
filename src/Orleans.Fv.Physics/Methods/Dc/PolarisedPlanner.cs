namespace Orleans.Fv.Physics;

/// <summary>
/// Plans the values of an ip survey, or of one with frequencies: dc units on the same meshes for each ground that a
/// <see cref="Polarisation"/> asks for. Their errors then cancel in the ratios.
/// </summary>
internal sealed class PolarisedPlanner(DcSurvey survey, PlanningContext context) : ISurveyPlanner
{
    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space)
    {
        if (space is not null)
        {
            throw new InvalidOperationException("An inversion takes these data from the voltages of plain dc surveys.");
        }

        if (survey.IsPolarised && !context.Dispersions.Any())
        {
            context.Warn("no chargeability", $"model: nothing in it is chargeable, so all ip values are zero. Give a chargeability.");
        }

        return Enumerable.Range(0, survey.RowCount).GroupBy(survey.PolarisationOf)
            .SelectMany(rows => Units(rows.Key, [.. rows], firstValue));
    }

    private IEnumerable<WorkUnit> Units(Polarisation polarisation, int[] rows, int firstValue)
    {
        var voltages = (DcSurvey)survey.Only(rows) with { IsPolarised = false, Frequencies = [] };
        var strongest = context.Earth.Dispersions().Select(polarisation.StrengthOf).DefaultIfEmpty().Max();
        WorkUnit[][] ofShifts = [.. polarisation.Shifts(strongest).Select(shift =>
            new DcPlanner(voltages, context.On(polarisation.EarthAt(context.Earth, shift))).Split(0, null).ToArray())];
        return ofShifts[0].Select((first, index) =>
        {
            var count = first.DataIndices.Length;
            double ValueOf(double[] inputs, int datum)
            {
                double[] ofDatum = [.. ofShifts.Select((_, shift) => inputs[(shift * count) + datum])];
                var (voltage, polarised) = polarisation.Read(strongest, ofDatum);
                return survey.IsPolarised ? polarised : voltage;
            }

            var joint = new Joint(
                inputs => [.. Enumerable.Range(0, count).Select(datum => ValueOf(inputs, datum))],
                _ => throw new InvalidOperationException("A forward run keeps no sensitivities."));
            return new JointUnit(
                [.. ofShifts.Select(units => units[index])], [], joint, Array.ConvertAll(first.DataIndices, row => firstValue + rows[row]));
        });
    }
}
