using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Rebuilds the model's mesh of an inversion whose checkpoints have format 1, which holds only a fingerprint of it.</summary>
internal static class Format1Meshes
{
    public static Mesh Design(Simulation simulation, FreeRegion region) => SimulationPlan.Create(simulation, region).Space!.Mesh;
}
