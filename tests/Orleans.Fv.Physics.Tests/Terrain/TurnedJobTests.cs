using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>No job here names a mesh. The answers for level ground come from closed forms, or from Yee's grid.</summary>
[Slow]
public class TurnedJobTests
{
    private static readonly Vector3D East = Vector3D.Unit(0), North = Vector3D.Unit(1), Up = Vector3D.Unit(2);

    [Fact]
    public void Turned_layers_give_the_same_potentials() => Pose.Tilted(4, 28).AssertAlways(
        pose =>
        {
            var data = DcFixtures.Arrays(DcFixtures.Line(new(-21, -9, 0), new(7, 3, 0), 7));
            var survey = new DcSurvey([.. data.Select(one => one.Moved(pose.Place))]);
            var turned = DcFixtures.Forward(new(pose.TwoLayers(150, 9, 30), [survey]));
            var exact = data.Select(datum => DcFixtures.Exact(datum, DcFixtures.TwoLayers(9, 150, 30)));
            Assert.All(turned.Zip(exact), pair => Assert.Equal(1, pair.First / pair.Second, 0.02));
        },
        count: 2);

    [Fact]
    public void Turned_layers_give_the_same_fields_of_a_grounded_wire()
    {
        Complex[] Data(Pose pose)
        {
            var wire = new Wire("tx", [pose.Place(new(-90, 20, 0)), pose.Place(new(70, -30, 0))], 4);
            FdemDatum Row(FdemComponent component, Vector3D direction) => pose.Bearing(direction) is var (azimuth, dip)
                ? new(0, 60, pose.Place(new(310, 240, 0)), component) { Azimuth = azimuth, Dip = dip }
                : default;
            return Predict(
                pose.TwoLayers(70, 80, 15),
                new(
                    [wire],
                    [Row(FdemComponent.E, East), Row(FdemComponent.E, North), Row(FdemComponent.H, North), Row(FdemComponent.H, Up)]));
        }

        var level = Data(Pose.Level);
        Pose.Tilted(4, 25).AssertAlways(
            pose =>
            {
                var turned = Data(pose);
                Assert.InRange(Error(level[..2], turned[..2]), 0, 0.02);
                Assert.InRange(Error(level[2..], turned[2..]), 0, 0.02);
            },
            count: 2);
    }

    [Fact]
    public void Turned_layers_give_the_same_airborne_sounding()
    {
        Complex[] Data(Pose pose)
        {
            var (coil, (azimuth, dip)) = (new MagneticDipole("tx", pose.Place(new(0, 0, 32)), pose.Direction(Up), 200), pose.Bearing(Up));
            var at = pose.Place(new(6, 5, 32));
            var total = Predict(
                pose.TwoLayers(50, 17, 9), new([coil], [new(0, 5000, at, FdemComponent.H) { Azimuth = azimuth, Dip = dip }]));
            return [total[0] - FreeSpace.Field(coil, at).Dot(coil.Direction)];
        }

        var level = Data(Pose.Level);
        Pose.Tilted(4, 30).AssertAlways(pose => Assert.InRange(Error(level, Data(pose)), 0, 0.02), count: 4);
    }

    [Theory, InlineData(0), InlineData(35)]
    public void Turned_layers_give_the_same_transient_of_a_loop(double height)
    {
        double[] Data(Pose pose)
        {
            Vector3D[] corners =
                [new(-12, -12, height), new(12, -12, height), new(12, 12, height), new(-12, 12, height), new(-12, -12, height)];
            var (azimuth, dip) = pose.Bearing(Up);
            var rows = new[] { 1e-4, 3e-4 }.Select(
                time => new TdemDatum(0, time, pose.Place(height * Up), TdemComponent.Dbdt) { Azimuth = azimuth, Dip = dip });
            var survey = new TdemSurvey([new Wire("tx", [.. corners.Select(pose.Place)], 9)], [.. rows]);
            return DcFixtures.Forward(new(pose.TwoLayers(40, 25, 8), [survey]));
        }

        var level = Data(Pose.Level);
        Pose.Tilted(10, 25).AssertAlways(
            pose => Assert.All(Data(pose).Zip(level), pair => Assert.Equal(1, pair.First / pair.Second, 0.03)), count: 1);
    }

    /// <summary>
    /// The fields lie along the slope. Level sensors see the cosine of those down the dip, and its sine as the vertical H.
    /// </summary>
    [Fact]
    public void Turned_layers_give_the_same_impedance() => Pose.Tilted(4, 20).AssertAlways(
        pose =>
        {
            var data = Predict(new(pose.TwoLayers(100, 120, 10), [MtFixtures.Stations(40, [pose.Origin], pose.Azimuth)]));
            var (exact, cosine) = (MtFixtures.Recursion(40, 10, (100, 120)), double.CosPi(pose.Dip / 180));
            Assert.InRange(Error([0, cosine * exact, -exact / cosine, 0], data[..4]), 0, 0.02);
            Assert.InRange((data[4] - double.TanPi(pose.Dip / 180)).Magnitude, 0, 0.02);
        },
        count: 3);

    [Theory, InlineData(5, 40), InlineData(50, 88)]
    public void A_turned_plate_gives_the_same_answer(double leastDip, double mostDip)
    {
        var size = new Vector3D(60, 90, 0.2);
        Complex[] Data(Pose pose, Body plate)
        {
            var (coil, (azimuth, dip)) = (new MagneticDipole("tx", pose.Place(new(-9, 4, 50)), pose.Direction(Up), 30), pose.Bearing(Up));
            var at = pose.Place(new(37, -22, 45));
            var survey = new FdemSurvey([coil], [new(0, 700, at, FdemComponent.H) { Azimuth = azimuth, Dip = dip }]);
            var earth = WholeSpace(Material.FromResistivity(1e6)) with { Bodies = [plate] };
            var total = Predict(new(earth, [survey]) { Accuracy = Accuracy.Coarse });
            return [total[0] - FreeSpace.Field(coil, at).Dot(coil.Direction)];
        }

        var level = Data(Pose.Level, Pose.Level.Plate(size, conductivity: 200));
        Pose.Tilted(leastDip, mostDip).AssertAlways(
            pose => Assert.InRange(Error(level, Data(pose, pose.Plate(size, conductivity: 200))), 0, 0.03), count: 1);
    }

    /// <summary>The level sheet is a box, which the nodal scheme has exactly.</summary>
    [Theory, InlineData(5, 40), InlineData(50, 88)]
    public void A_turned_resistive_sheet_still_blocks_the_current(double leastDip, double mostDip)
    {
        var (size, host) = (new Vector3D(40, 50, 0.3), WholeSpace(Material.FromResistivity(10)));
        var datum = new DcDatum(new(2, 1, 9), null, new(-3, 4, -8), null);
        double Potential(Body sheet, Pose pose) =>
            DcFixtures.Forward(new(host with { Bodies = [sheet] }, [new DcSurvey([datum.Moved(pose.Place)])]))[0];
        var level = Potential(new BoxBody(Box.Around([-0.5 * size, 0.5 * size]), Material.FromResistivity(1e5)), Pose.Level);
        Assert.InRange(level / (10 / (4 * Math.PI * (datum.A - datum.M).Length())), 0, 0.5);
        Pose.Tilted(leastDip, mostDip).AssertAlways(
            pose => Assert.Equal(1, Potential(pose.Plate(size, conductivity: 1e-5), pose) / level, 0.04), count: 1);
    }
}
