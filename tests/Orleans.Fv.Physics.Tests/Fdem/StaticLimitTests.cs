using System.Numerics;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

[Slow]
public class StaticLimitTests
{
    [Theory, InlineData(EdgeScheme.Yee), InlineData(EdgeScheme.Lebedev), InlineData(EdgeScheme.Potentials)]
    public void A_buried_dipole_has_the_DC_field_of_itself_and_its_image(EdgeScheme scheme)
    {
        Vector3D at = new(55, 30, -35), moment = new(3, 0, 0);
        var survey = Survey(new ElectricDipole("tx", new(0, 0, -20), moment, 3), 0, [at], Fields[..3]);
        var exact = Dipole(moment, at - new Vector3D(0, 0, -20), 0).CurlCurl.Zip(
            Dipole(moment, at - new Vector3D(0, 0, 20), 0).CurlCurl, (a, b) => 40 * (a + b));
        var predicted = Predict(new Simulation(HalfSpace(40), [survey]) { EdgeScheme = scheme });

        Assert.InRange(Error(exact, predicted), 0, 0.03);
        Assert.All(predicted, value => Assert.Equal(0, value.Imaginary));
    }

    [Theory, InlineData(EdgeScheme.Yee), InlineData(EdgeScheme.Lebedev), InlineData(EdgeScheme.Potentials)]
    public void A_coil_over_permeable_ground_has_the_magnetostatic_field_of_its_image(EdgeScheme scheme)
    {
        const double Permeability = 3;
        Vector3D at = new(24, 10, 18), moment = new(0, 0, 7);
        var earth = new EarthModel
        {
            Layers =
            [new(0, Material.FromResistivity(50) with { Permeability = SymmetricTensor.Isotropic(Permeability) })]
        };
        var survey = Survey(new MagneticDipole("tx", new(0, 0, 15), moment, 7), 0, [at], Fields[3..]);
        var predicted = Predict(new Simulation(earth, [survey]) { EdgeScheme = scheme, Accuracy = Accuracy.Coarse });

        var image = Dipole((Permeability - 1) / (Permeability + 1) * moment, at - new Vector3D(0, 0, -15), 0).CurlCurl;
        Assert.InRange(Error(image, predicted.Zip(Dipole(moment, at - new Vector3D(0, 0, 15), 0).CurlCurl, Complex.Subtract)), 0, 0.04);
    }
}
