using Orleans.Fv.Physics;
using static System.FormattableString;

namespace Orleans.Fv.Jobs;

/// <summary>
/// An inversion's surveys with nothing but plain dc in place of ip and complex resistivity. The rows of an ip survey join a dc survey of
/// their epoch where they can, so that one field for each electrode serves both.
/// </summary>
internal sealed class VoltageSurveys
{
    private readonly List<Survey> plain = [];

    /// <exception cref="InputException">The surveys cannot be inverted together.</exception>
    private VoltageSurveys(Simulation given)
    {
        Given = given;
        Polarisations = PolarisationsOf(given);
        var homes = new (int Survey, int[] Values)[given.Surveys.Length];
        foreach (var (index, survey) in given.Surveys.Index().OrderBy(one => one.Item is DcSurvey { IsPolarised: true }))
        {
            homes[index] = survey is DcSurvey { IsPolarised: true } polarised ? Lodge(polarised) : Add(survey);
        }

        // Epochs count in the order in which the surveys first have them.
        var epochs = given.Surveys.Select(survey => survey.Epoch).ToList();
        int[] order = [.. Enumerable.Range(0, plain.Count).OrderBy(own => epochs.IndexOf(plain[own].Epoch))];
        var earth = Polarisations[0].Frequency is null ? given.Earth : Polarisations[0].EarthAt(given.Earth, shift: 0);
        Plain = given with { Earth = earth, Surveys = [.. order.Select(own => plain[own])] };
        var firsts = Plain.SurveyParts().Select(part => part.First).ToArray();
        Places = [.. homes.SelectMany(home => home.Values.Select(value => firsts[Array.IndexOf(order, home.Survey)] + value))];
    }

    public Simulation Given { get; }

    public Simulation Plain { get; }

    /// <summary>For each value of the given surveys, where it or its voltage stands among those of the plain ones.</summary>
    public int[] Places { get; }

    /// <summary>What each epoch's ground is found as.</summary>
    public Polarisation[] Polarisations { get; }

    /// <summary>The places of the voltages that ip values and amplitudes are made of.</summary>
    public HashSet<int> OfElectrodes => field ??=
    [
        .. Given.SurveyParts().Where(part => part.Survey is DcSurvey { IsPlain: false })
            .SelectMany(part => Places[part.First..(part.First + part.Survey.RowCount)]),
    ];

    public bool HasPolarised => Given.Surveys.Any(survey => survey is DcSurvey { IsPolarised: true });

    /// <summary>Null if all the surveys are plain as they stand.</summary>
    /// <inheritdoc cref="VoltageSurveys(Simulation)" path="/exception"/>
    public static VoltageSurveys? Of(Simulation simulation) =>
        !simulation.Surveys.IsDefault && simulation.Surveys.Any(survey => survey is DcSurvey { IsPlain: false }) ? new(simulation) : null;

    /// <summary>Values of the plain surveys, in the order of the given ones. None stay none.</summary>
    public double[] ToGiven(IReadOnlyList<double> values) => values.Count == 0 ? [] : Array.ConvertAll(Places, place => values[place]);

    private static Polarisation[] PolarisationsOf(Simulation simulation)
    {
        Polarisation OfEpoch(IEnumerable<Survey> surveys)
        {
            // A dc survey without a frequency gives the amplitudes for phases at any.
            var rows = surveys.OfType<DcSurvey>().Where(survey => !survey.IsPlain)
                .SelectMany(survey => Enumerable.Range(0, survey.RowCount).Select(row => (Survey: survey, Row: row)));
            return rows.DistinctBy(one => one.Survey.PolarisationOf(one.Row)).Take(2).ToArray() switch
            {
                [] => default,
                [var (survey, row)] => survey.PolarisationOf(row),
                var two => throw new InputException(
                    $"{two[1].Survey.Locate(two[1].Row)}: it is {Named(two[1].Survey.PolarisationOf(two[1].Row))}, but " +
                    $"{two[0].Survey.Locate(two[0].Row)} is {Named(two[0].Survey.PolarisationOf(two[0].Row))}, and one model has one phase " +
                    "or one chargeability in a cell. Invert them apart, or give each frequency a survey with an epoch of its own."),
            };
        }

        Polarisation[] ofEpochs = [.. simulation.Surveys.GroupBy(survey => survey.Epoch).Select(OfEpoch)];
        var hasFrequencies = Array.Exists(ofEpochs, own => own.Frequency is not null);
        if (hasFrequencies && simulation.Surveys.Any(survey => survey is DcSurvey { IsPolarised: true, Frequencies.IsEmpty: true }))
        {
            throw new InputException("survey: one epoch has chargeabilities and another has phases. Invert the two kinds apart.");
        }

        if (hasFrequencies && simulation.Earth.IsChargeable() &&
            (ofEpochs.Distinct().Count() > 1 || simulation.Surveys.Any(survey => survey is not DcSurvey)))
        {
            throw new InputException(
                "model: it is chargeable, so it would be another start at each of the surveys' frequencies. Remove the chargeability; " +
                "its resistivity then stands for the amplitude.");
        }

        // An epoch of plain dc takes the kind of the others.
        var usual = Array.Find(ofEpochs, own => own.Frequency is not null);
        return Array.ConvertAll(ofEpochs, own => own.Frequency is null ? usual : own);
    }

    private static string Named(Polarisation kind) => kind.Frequency is { } hertz ? Invariant($"at {hertz} Hz") : "a chargeability";

    private (int Survey, int[] Values) Add(Survey survey)
    {
        plain.Add(survey is DcSurvey dc ? dc with { Frequencies = [] } : survey);
        return (plain.Count - 1, [.. Enumerable.Range(0, survey.ValueCount)]);
    }

    private (int Survey, int[] Values) Lodge(DcSurvey guest)
    {
        var index = plain.FindIndex(survey => survey is DcSurvey && survey.Epoch == guest.Epoch &&
            (survey.IsRelativeToGround, survey.IsRelativeToSeafloor) == (guest.IsRelativeToGround, guest.IsRelativeToSeafloor) &&
            survey.LineNames.IsEmpty == guest.LineNames.IsEmpty && survey.Observed is not null);
        if (index < 0)
        {
            var count = guest.RowCount;
            return Add(guest with { IsPolarised = false, GuestRows = count, Observed = Unobserved(count), IsForRatios = true });
        }

        var host = (DcSurvey)plain[index];
        var rows = host.Data.Index().DistinctBy(row => row.Item).ToDictionary(row => row.Item, row => row.Index);
        var added = new List<int>();
        foreach (var (row, datum) in guest.Data.Index())
        {
            if (rows.TryAdd(datum, host.RowCount + added.Count))
            {
                added.Add(row);
            }
        }

        var (observed, filler) = (host.Observed!, Unobserved(added.Count));
        plain[index] = host with
        {
            Data = [.. host.Data, .. added.Select(row => guest.Data[row])],
            Observed = new([.. observed.Values, .. filler.Values], [.. observed.StandardDeviations, .. filler.StandardDeviations]),
            Origin = host.Origin is { } origin ? origin with { Lines = [.. origin.Lines, .. added.Select(_ => 0)] } : null,
            LineNames = host.LineNames.IsEmpty ? [] : [.. host.LineNames, .. added.Select(row => guest.LineNames[row])],
            GuestRows = host.GuestRows + added.Count,
            IsForRatios = true,
        };
        return (index, [.. guest.Data.Select(datum => rows[datum])]);
    }

    private static Observations Unobserved(int rows) => new([.. new double[rows]], [.. Enumerable.Repeat(1.0, rows)]);
}
