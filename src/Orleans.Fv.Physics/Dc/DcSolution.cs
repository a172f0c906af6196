using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>DC data for one model. Products come from the fields, or from rows that replace the fields at the first product.</summary>
internal sealed class DcSolution : UnitSolution
{
    private readonly ModelMap map;
    private readonly FieldJacobian fields;
    private JacobianRows? rows;

    public DcSolution(
        double[] data, List<SolveRecord> records, SolverExperience experience, ModelMap map, FieldJacobian fields, bool storesRows)
    {
        (Data, Experience, this.map, this.fields, StoresRows) = (data, experience, map, fields, storesRows);
        Record(records);
    }

    public override double[] Data { get; }

    public override long Bytes => rows?.Bytes ?? fields.Bytes;

    public SolverExperience Experience { get; }

    public bool StoresRows { get; }

    public override double[] Multiply(double[] modelVector)
    {
        var local = map.Gather(modelVector);
        return StoresRows ? Rows().Multiply(local) : fields.Multiply(local);
    }

    public override double[] MultiplyTransposed(double[] dataVector) =>
        map.Scatter(StoresRows ? Rows().MultiplyTransposed(dataVector) : fields.MultiplyTransposed(dataVector));

    public override void Dispose()
    {
        fields.Dispose();
        rows?.Dispose();
    }

    private JacobianRows Rows()
    {
        if (rows is null)
        {
            rows = fields.ToRows();
            fields.Dispose();
        }

        return rows;
    }
}
