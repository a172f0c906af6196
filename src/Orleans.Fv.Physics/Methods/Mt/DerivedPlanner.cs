namespace Orleans.Fv.Physics;

/// <summary>
/// Plans rows that are distorted, or are real functions of the impedance. It has the transfer functions that they need planned as a
/// survey of their own, in any dimensions, and derives the rows from the units of that.
/// </summary>
internal sealed class DerivedPlanner : ISurveyPlanner
{
    private readonly MtSurvey survey;
    private readonly PlanningContext context;
    private readonly ISurveyPlanner plain;

    // For each row, the rows of the plain survey that it needs.
    private readonly int[][] needs;
    private readonly MtDatum[] needed;

    /// <param name="survey">One whose rows have been checked.</param>
    /// <param name="context">The job.</param>
    /// <param name="plan">Gives the planner of a survey of undistorted transfer functions.</param>
    public DerivedPlanner(MtSurvey survey, PlanningContext context, Func<MtSurvey, ISurveyPlanner> plan)
    {
        (this.survey, this.context) = (survey, context);
        var (places, askers) = (new OrderedDictionary<MtDatum, int>(), new List<int>());
        int PlaceOf(int row, MtComponent component)
        {
            var datum = survey.Data[row] with { Component = component, Quantity = MtQuantity.TransferFunction };
            if (places.TryAdd(datum, places.Count))
            {
                askers.Add(row);
            }

            return places[datum];
        }

        needs = [.. survey.Data.Select((datum, row) => Array.ConvertAll(datum.Kind.Needs(IsDistorted(row)), one => PlaceOf(row, one)))];
        var asTheyAre = survey.Data.Where((_, row) => !IsDistorted(row)).ToHashSet();
        needed = [.. places.Keys.Select(datum => datum with { IsAuxiliary = !asTheyAre.Contains(datum) })];
        plain = plan((MtSurvey)survey.Only([.. askers]) with { Data = [.. needed], Observed = PlainObservations(places) });
    }

    public bool IsOfSoundings => plain.IsOfSoundings;

    public IEnumerable<Nuisance> Nuisances
    {
        get
        {
            var named = context.Simulation.Surveys.OfType<MtSurvey>().SelectMany(one => one.Stations).ToLookup(station => station.Name);
            var distorted = Enumerable.Range(0, survey.RowCount).Where(IsDistorted).Select(StationOf).Distinct();
            return plain.Nuisances.Concat(distorted.SelectMany(station => Distortion.NuisancesOf(station, named[station.Name])));
        }
    }

    public void DesignModelMesh(TensorDesign design) => plain.DesignModelMesh(design);

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space)
    {
        WorkUnit[] units = [.. plain.Split(0, space)];
        var unitOf = new int[2 * needed.Length];
        foreach (var (index, unit) in units.Index())
        {
            Array.ForEach(unit.DataIndices, value => unitOf[value] = index);
        }

        // Units that one row draws on, such as the two modes of a section, are solved together.
        int[] groupOf = [.. Enumerable.Range(0, units.Length)];
        int GroupOf(int need) => groupOf[unitOf[2 * need]];
        foreach (var own in needs)
        {
            foreach (var other in own.Select(GroupOf).Where(other => other != GroupOf(own[0])))
            {
                groupOf.AsSpan().Replace(other, GroupOf(own[0]));
            }
        }

        var members = units.Index().ToLookup(unit => groupOf[unit.Index], unit => unit.Item);
        var firstParameterOf = space is null ? null : Distortion.ParametersIn(space);
        return Enumerable.Range(0, survey.RowCount).GroupBy(row => GroupOf(needs[row][0])).Select(rows =>
            Join([.. members[rows.Key]], [.. rows], firstValue, row => IsDistorted(row) ? firstParameterOf!(StationOf(row)) : null));
    }

    private JointUnit Join(WorkUnit[] parts, int[] rows, int firstValue, Func<int, int?> firstParameterOf)
    {
        var inputOf = parts.SelectMany(part => part.DataIndices).Index().ToDictionary(value => value.Item, value => value.Index);
        int[] parameters = [.. rows.Select(firstParameterOf).OfType<int>().Distinct().Order()
            .SelectMany(first => Enumerable.Range(first, Distortion.Components.Length))];
        var derived = Array.ConvertAll(rows, row => new DerivedRow(
            survey.Data[row],
            Array.ConvertAll(needs[row], need => (needed[need].Kind.Element, inputOf[2 * need])),
            firstParameterOf(row) is { } first ? inputOf.Count + Array.BinarySearch(parameters, first) : null,
            survey.Observed?.Values[2 * row]));
        int[] values = [.. rows.SelectMany(row => Enumerable.Range(firstValue + (2 * row), 2))];
        return new(parts, parameters, DerivedRow.JointOf(derived), values);
    }

    private bool IsDistorted(int row) => context.Region is { FindsDistortion: true } && survey.Data[row].Kind.FeelsDistortion;

    private MtStation StationOf(int row) => survey.Stations[survey.Data[row].Station];

    /// <summary>
    /// Meshes are designed for the skin depths that the data show. So a transfer function that is no datum gets its size if that is
    /// known, or else zero, and an infinite error.
    /// </summary>
    private Observations? PlainObservations(OrderedDictionary<MtDatum, int> places)
    {
        if (survey.Observed is not var (observed, errors))
        {
            return null;
        }

        var (values, deviations) = (new double[2 * places.Count], Enumerable.Repeat(double.PositiveInfinity, 2 * places.Count).ToArray());
        foreach (var (row, datum) in survey.Data.Index().OrderByDescending(one => one.Item.Quantity))
        {
            var first = 2 * places[datum with { Quantity = MtQuantity.TransferFunction }];
            if (datum.Quantity == MtQuantity.ApparentResistivity)
            {
                values[first] = Math.Sqrt(Math.Abs(observed[2 * row]) / MtKind.ApparentResistivity(1, datum.Frequency));
            }
            else if (!datum.Kind.IsReal)
            {
                observed.CopyTo(2 * row, values, first, 2);
                errors.CopyTo(2 * row, deviations, first, 2);
            }
        }

        return new([.. values], [.. deviations]);
    }
}
