using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.SimulationChecks;

namespace Orleans.Fv.Physics;

/// <summary>Checks that the dimensions of an inversion suit its job.</summary>
internal static class ColumnChecks
{
    // Sensors are on one line, or at one place, if they stray from it by less than this part of its length, or of their spread.
    private const double OnOneLine = 0.03, AtOnePlace = 0.02;

    // A line is told of as crooked from this part of its sensors' spacing on.
    private const double Crooked = 0.1;

    public static void Check(Simulation simulation, FreeRegion region)
    {
        var (dimensions, earth) = (region.Dimensions ?? 3, simulation.Earth);
        Require(dimensions is >= 1 and <= 3, $"inversion.dimensions is {dimensions}. Give 1, 2 or 3.");
        Require(
            region.Strike is null || (dimensions == 2 && double.IsFinite(region.Strike.Value)),
            $"inversion.strike is {region.Strike}, but only a section has one. Set inversion.dimensions to 2, or remove it.");
        Require(
            region.HeightError is null || (dimensions == 1 && region.HeightError is > 0 and < double.PositiveInfinity),
            $"inversion.heights is {region.HeightError}. Give the heights' error in metres with inversion.dimensions: 1, or remove it.");
        if (dimensions == 3)
        {
            return;
        }

        var lead = $"inversion.dimensions is {dimensions}";
        Require(
            simulation.Mesh is null && region.Mask.IsEmpty,
            $"{lead}, and such a model has cells of its own. Remove mesh.file and inversion.mask; a model file takes its mesh as model.mesh.");
        Require(simulation.Tolerance is null, $"{lead}, and mesh.tolerance refines only 3D models' meshes. Use mesh.accuracy.");
        Require(
            !earth.IsTilted() && earth.Materials().All(material => material.Conductivity.Xx == material.Conductivity.Yy),
            $"{lead}, and such a model has only a horizontal and a vertical resistivity. Give x and y the same one, and no dip.");
        Require(
            !earth.IsMagnetic() && !earth.IsDielectric(),
            $"{lead}, and such a model has no permeability or permittivity. Remove them, or set it to 3.");
    }

    public static void CheckLine(string name, Trace trace, PlanningContext context)
    {
        Require(
            trace.Length > SourceGeometry.Touching,
            $"inversion.dimensions is 2, but line {name} has all its sensors at {trace.Centre} of the section. Set it to 1, or to 3.");
        var azimuth = Math.Round(trace.Azimuth, 1);
        if (trace.Crookedness > Crooked * NearestPlace.Spacing(trace.Points))
        {
            context.Warn(
                "crooked lines",
                $"Line {name} is {trace.Length:0.#} m long at the azimuth {azimuth}°, and its sensors lie up to {trace.Crookedness:0.##} m beside it. They were projected onto its section. If that is too far, name shorter lines in a column 'line', or set inversion.dimensions to 3.");
        }
    }

    /// <summary>Data on a line cannot tell what is under it from what is beside it, and a 3D model fits them either way.</summary>
    public static void WarnOfTooManyDimensions(PlanningContext context)
    {
        var simulation = context.Simulation;
        if (context.Region is not { Dimensions: null } || simulation.Kind == MeshKind.Cylindrical ||
            simulation.Surveys.Any(survey => survey.Observed is null || !survey.Places.Any()))
        {
            return;
        }

        const string Fault = "A 3D inversion fits such data with ground that lies beside them, and may be far off beneath them.";
        var sensors = new Trace(simulation.Surveys.SelectMany(survey => survey.Places));
        var middles = simulation.Surveys.SelectMany(survey => new RowPlaces(survey).Middles);
        if (new Trace(middles).Length <= AtOnePlace * sensors.Length)
        {
            context.Warn("too many dimensions", $"The data are one sounding. {Fault} Set inversion.dimensions to 1; 3 ends this warning.");
        }
        else if (SurveyLines.Whole(simulation.Surveys) is var line && line.Crookedness <= OnOneLine * line.Length && line.IsOneLine)
        {
            context.Warn(
                "too many dimensions", $"The sensors lie on one line. {Fault} Set inversion.dimensions to 2; 3 ends this warning.");
        }
    }
}
