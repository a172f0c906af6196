namespace Orleans.Fv.Physics;

/// <summary>A method's part in planning a simulation.</summary>
internal interface ISurveyPlanner
{
    /// <summary>Whether each datum sees the ground below one place, on a logarithmic scale of depth.</summary>
    bool IsOfSoundings => false;

    /// <summary>What an inversion is to find besides the ground. Equal ones of several surveys are one parameter.</summary>
    IEnumerable<Nuisance> Nuisances => [];

    /// <summary>Asks for the cells that a 3D inversion of this survey can resolve. Several surveys add to one design.</summary>
    void DesignModelMesh(TensorDesign design)
    {
    }

    /// <summary>Splits the survey into units, in a way that depends on the job alone.</summary>
    /// <param name="firstValue">Where the survey's values start in the simulation's data vector.</param>
    /// <param name="space">The inversion's parameters, or null in a forward run.</param>
    IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space);
}
