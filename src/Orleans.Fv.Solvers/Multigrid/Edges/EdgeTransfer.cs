namespace Orleans.Fv.Solvers;

/// <summary>Splits the voltage of a coarse edge among its parts by length, and interpolates linearly between parallel edges.</summary>
internal sealed unsafe class EdgeTransfer(Coarsening step) : GridTransfer(step)
{
    private readonly (AxisMap Down, AxisMap Up) along = (step.Down(step.CellShares(1)), step.Up(step.CellShares(1)));
    private readonly (AxisMap Down, AxisMap Up) across = (step.Down(step.NodeShares()), step.Up(step.NodeShares()));
    private readonly AxisMap squares = step.Down(step.CellShares(2));

    public override long Bytes => 0;

    public override void Restrict(int coarseSlab, float* fine, float* coarse)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            (axis == Step.Axis ? along : across).Down.Write<ComplexKind>(
                fine + (2 * axis * Step.Fine.Length), coarse + (2 * axis * Step.Coarse.Length), coarseSlab, adds: false);
        }
    }

    public override void Prolong(int fineSlab, float* coarse, float* fine, bool adds)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            (axis == Step.Axis ? along : across).Up.Write<ComplexKind>(
                coarse + (2 * axis * Step.Coarse.Length), fine + (2 * axis * Step.Fine.Length), fineSlab, adds);
        }
    }

    /// <summary>The reluctances that give interpolated fluxes their energy.</summary>
    public SlabArrays Coarsen(SlabArrays reluctances)
    {
        var coarse = new SlabArrays(Step.Coarse, 3);
        Wavefront.Run(Step.Coarse, slab =>
        {
            for (var normal = 0; normal < 3; normal++)
            {
                (normal == Step.Axis ? across.Down : squares).Add(reluctances[normal], coarse[normal], slab);
            }
        });
        return coarse;
    }

    /// <summary>The conductances that give interpolated voltages their energy.</summary>
    public Conductances Coarsen(Conductances network)
    {
        var coarse = new Conductances(Step.Coarse, network.Parts, isGrounded: true);
        Wavefront.Run(Step.Coarse, slab =>
        {
            for (var array = 0; array < 3 * network.Parts; array++)
            {
                (array / network.Parts == Step.Axis ? squares : across.Down).Add(network.Arrays[array], coarse.Arrays[array], slab);
            }
        });
        coarse.ClearSurface();
        return coarse;
    }

    public override void Dispose()
    {
    }
}
