using System.Buffers.Binary;
using System.Collections.Immutable;
using System.IO.Hashing;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster.Tests;

[Quick]
public sealed class StateCodecTests
{
    private readonly StateCodec codec = new();

    [Fact]
    public void A_job_comes_back_with_every_kind_of_source_survey_and_body()
    {
        var (sent, back) = ((InversionJob)SampleState.Job, (InversionJob)codec.Decode<Job>(codec.Encode(SampleState.Job)));
        var (fdem, fdemBack) = ((FdemSurvey)sent.Simulation.Surveys[0], (FdemSurvey)back.Simulation.Surveys[0]);

        Assert.Equal<FdemDatum>(fdem.Data, fdemBack.Data);
        Assert.Equal(fdem.Sources.Skip(1), fdemBack.Sources.Skip(1));
        Assert.Equal(((Wire)fdem.Sources[0]).Path.ToArray(), ((Wire)fdemBack.Sources[0]).Path.ToArray());
        Assert.Equal<double>(fdem.Observed!.Values, fdemBack.Observed!.Values);
        Assert.Equal<int>(fdem.Origin!.Lines, fdemBack.Origin!.Lines);
        Assert.Equal<DcDatum>(((DcSurvey)sent.Simulation.Surveys[1]).Data, ((DcSurvey)back.Simulation.Surveys[1]).Data);
        Assert.Equal<Layer>(sent.Simulation.Earth.Layers, back.Simulation.Earth.Layers);
        Assert.Equal<Body>(sent.Simulation.Earth.Bodies, back.Simulation.Earth.Bodies);
        Assert.Equal(sent.Simulation.Mesh!.CellCentre(7), back.Simulation.Earth.Grid!.Mesh.CellCentre(7));
        Assert.Equal((sent.Settings, sent.Region.Box, Accuracy.Fine), (back.Settings, back.Region.Box, back.Simulation.Accuracy));
        Assert.Equal<bool>(sent.Region.Mask, back.Region.Mask);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_samples_of_each_format_version_open(int version)
    {
        AssertOpens("job", SampleState.Job);
        AssertOpens("forward-checkpoint", version == 1
            ? SampleState.ForwardCheckpoint with { Units = [SampleState.ForwardCheckpoint.Units[0] with { TerrainData = [] }] }
            : SampleState.ForwardCheckpoint);
        AssertOpens("inversion-checkpoint", AsStored(SampleState.InversionCheckpoint));
        AssertOpens("result", SampleState.Result);
        AssertOpens("job-with-options", SampleState.JobWithOptions);
        AssertOpens("design", SampleState.Design);
        AssertOpens("study", SampleState.Study);
        AssertOpens("shaping-checkpoint", AsStored(SampleState.ShapingCheckpoint));
        AssertOpens("full-result", version == 1 ? SampleState.FullResult with { TerrainFactors = [] } : SampleState.FullResult);
        AssertOpens("queue", SampleState.Queue);
        AssertOpens("index", SampleState.Index);
        AssertOpens("coordinator", SampleState.Mark);
        AssertOpens("ticket", SampleState.Ticket);
        AssertOpens("files", SampleState.Files);

        InversionCheckpoint AsStored(InversionCheckpoint checkpoint) =>
            version == 1 ? checkpoint with { ModelCells = null, Cells = "0F3A", TerrainData = [] } : checkpoint;

        void AssertOpens<T>(string name, T expected)
            where T : class
        {
            var stored = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Samples", $"version-{version}", name + ".msgpack"));
            Assert.Equal(codec.Encode(expected), codec.Encode(codec.Decode<T>(stored)));
        }
    }

    [Fact]
    public void Every_type_that_stored_state_can_hold_has_a_stored_form()
    {
        var (types, seen) = (new StoredTypes([]), new HashSet<Type>());
        Array.ForEach([typeof(Job), typeof(JobResult), typeof(JobProgress), typeof(ForwardCheckpoint), typeof(InversionCheckpoint)], Visit);

        Assert.Contains(typeof(MagneticDipole), seen);
        Assert.Equal(["Nodes"], types.ShapeOf(typeof(Meshes.Axis)).Members.Select(member => member.Name));

        void Visit(Type type)
        {
            if (seen.Add(type) && type != typeof(string) && StoredArrays.RawSize(type) == 0)
            {
                IEnumerable<Type> parts = (Nullable.GetUnderlyingType(type) ?? StoredArrays.ElementOf(type)) is { } inner ? [inner]
                    : type.IsAbstract ? types.KindsOf(type).Values
                    : types.ShapeOf(type).Members.Select(member => member.PropertyType);
                Assert.NotEmpty(parts);
                Array.ForEach([.. parts], Visit);
            }
        }
    }

    [Fact]
    public void Properties_that_were_added_later_keep_their_defaults_and_unknown_ones_are_passed_over()
    {
        var later = codec.Decode<Later>(codec.Encode(new Earlier("a", [new(2.5)], Dropped: [3, 4])));

        Assert.Equal(("a", 7, 0.5), (later.Name, later.Count, later.Weight));
        Assert.Empty(later.Points);
        Assert.Equal(new LaterRow(2.5, 9), Assert.Single(later.Rows));
    }

    [Fact]
    public void Numbers_and_rows_take_no_more_room_than_in_memory()
    {
        const int Count = 50_000, RowBytes = (6 * sizeof(double)) + (3 * sizeof(int)), ObservedBytes = 2 * sizeof(double);
        var survey = new FdemSurvey([], [.. new FdemDatum[Count]]) { Observed = new([.. new double[2 * Count]], []) };

        Assert.InRange(codec.Encode<Survey>(survey).Length - (Count * (RowBytes + ObservedBytes)), 0, 300);
    }

    [Fact]
    public void Any_changed_byte_and_any_cut_is_noticed()
    {
        var whole = codec.Encode(SampleState.ForwardCheckpoint);
        for (var i = 0; i < whole.Length; i++)
        {
            var changed = whole.ToArray();
            changed[i] ^= 0x10;
            Assert.Throws<InvalidDataException>(() => codec.Decode<ForwardCheckpoint>(changed));
            Assert.Throws<InvalidDataException>(() => codec.Decode<ForwardCheckpoint>(whole[..i]));
        }
    }

    [Fact]
    public void A_kind_outside_the_product_is_never_made()
    {
        var foreign = ToyJobs.Codec.Encode<Job>(ToyJobs.Forward(new()));

        Assert.Contains(
            "\"ToySurvey\" is no kind of Survey", Assert.Throws<InvalidDataException>(() => codec.Decode<Job>(foreign)).Message);
        Assert.Throws<NotSupportedException>(() => codec.Encode(new Version(2, 3)));
    }

    [Fact]
    public void A_later_format_version_is_refused_with_a_remedy()
    {
        var bytes = codec.Encode(SampleState.Job);
        bytes[1 + "Orleans.Fv".Length] = 3;
        BinaryPrimitives.WriteUInt64BigEndian(bytes.AsSpan(^8), XxHash3.HashToUInt64(bytes.AsSpan(..^9)));

        Assert.Contains(
            "format version 3, but this release reads up to 2", Assert.Throws<InputException>(() => codec.Decode<Job>(bytes)).Message);
    }

    private readonly record struct EarlierRow(double Value);

    private readonly record struct LaterRow(double Value, int Order = 9);

    private sealed record Earlier(string Name, EarlierRow[] Rows, int[] Dropped);

    private sealed record Later(string Name, LaterRow[] Rows, ImmutableArray<double> Points, int Count = 7)
    {
        public double Weight { get; init; } = 0.5;
    }
}
