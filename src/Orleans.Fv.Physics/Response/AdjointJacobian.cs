using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Products by further solves of a complex system. A field changes by δu = −A⁻¹ δA u, so J·v takes a solve for each source. Since A is
/// symmetric, so does Jᵀ·w, with the weighted receivers as the source; and the rows take a solve for each receiver.
/// </summary>
internal sealed class AdjointJacobian(
    LinearExperiment experiment,
    Trial trial,
    Derivative derivative,
    SystemSolver solver,
    IExcitation excitation,
    ConductivityChange change,
    WarmStart warm) : Jacobian
{
    private readonly Setup setup = trial.Setup;
    private readonly Arrangement arrangement = experiment.Arrangement;
    private readonly ModelMap map = trial.Setup.Map!;
    private bool hasGivenGradient;

    // The imaginary part of the latest product is the product for its weights times i, which an appraisal asks for next.
    private (Complex[] Conjugates, double[] OnCells)? turned;

    // The derivative of the system, and any known field, take about as much as a field each.
    public override long Bytes =>
        solver.Bytes + (sizeof(double) * warm.Fields[SourceOf(0)]!.LongLength * (excitation.KnownFields is null ? 1 : 3));

    private ISensitivity Sensitivity => field ??= ((IScatteringScheme)setup.Scheme).Differentiate(experiment.Frequency, change);

    public override double[] Multiply(double[] local)
    {
        var (step, changes) = (map.ToCells(local), new Complex[arrangement.Readings.Length]);
        ISensitivity[] ofSources = [.. Enumerable.Range(0, arrangement.Sources.Length).Select(excitation.Extend(Sensitivity))];
        var scatterers = ofSources.Distinct().ToDictionary(sensitivity => sensitivity, sensitivity => sensitivity.Scattering(step));
        int[] needed = [.. derivative.Terms.SelectMany(terms => terms, (_, term) => term.Index).Distinct()];
        Solve(needed.GroupBy(SourceOf).Select(readings => new Problem(
            experiment.Label($"J·v for {arrangement.Sources[readings.Key].Name}"),
            vector => scatterers[ofSources[readings.Key]](warm.Fields[readings.Key]!, vector),
            field => Array.ForEach([.. readings], reading => changes[reading] = ReadChange(reading, field)))
        {
            Tolerance = experiment.Precision.Products,
            Probes = excitation.KnownFields is null ? [.. readings.Select(reading => new Probe(setup.ReceiverOf(reading)))] : [],
        }));
        return Flatten(derivative.Multiply(changes), isComplex: true);
    }

    public override double[] MultiplyTransposed(double[] weights)
    {
        Complex[] conjugates = [.. weights.Chunk(2).Select(w => new Complex(w[0], -w[1]))];
        if (turned is { } known && conjugates.SequenceEqual(known.Conjugates))
        {
            turned = null;
            return map.FromCells(known.OnCells);
        }

        var onReadings = derivative.MultiplyTransposed(conjugates, arrangement.Readings.Length);
        var (onCells, sensitivityOf) = (new double[map.CellValues], excitation.Extend(Sensitivity));

        // One gradient is much like the next, so its adjoint fields are kept to start from.
        var (precision, onlySteers) = (experiment.Precision, arrangement.Space!.NeedsGradientsOnly);
        var isGradient = onlySteers && !Interlocked.Exchange(ref hasGivenGradient, true);
        var imaginary = onlySteers && !trial.IsDraft ? new double[map.CellValues] : null;
        void Accept(int source, double[] adjoint)
        {
            sensitivityOf(source).AddProduct(adjoint, warm.Fields[source]!, Complex.One, onCells, imaginary);
            if (isGradient)
            {
                // The model before shares the array, but only as a guess.
                Vectors.Copy(adjoint, warm.Adjoints[source] ??= LargeArray.Allocate(adjoint.Length));
            }
        }

        var bySource = Enumerable.Range(0, onReadings.Length).Where(reading => onReadings[reading] != 0).GroupBy(SourceOf);
        Solve(bySource.Select(readings => new Problem(
            experiment.Label($"Jᵀ·w for {arrangement.Sources[readings.Key].Name}"),
            vector => Array.ForEach([.. readings], one => AddReceiver(ReceiverOf(one), setup.Gain(one) * onReadings[one], vector)),
            adjoint => Accept(readings.Key, adjoint))
        {
            Tolerance = isGradient ? precision.Gradient : onlySteers ? precision.Rows : precision.Products,
            IsDraft = isGradient && trial.IsDraft,
            WriteGuess = isGradient && warm.Adjoints[readings.Key] is { } last ? guess => Vectors.Copy(last, guess) : null,
            Probes = [.. SourceProbes(readings.Take(1)).Select(probe => probe with { Offset = 0 })],
        }));
        if (isGradient && trial.IsDraft)
        {
            // A draft is seldom asked for more, and its solver would lie beside that of the next model.
            solver.Dispose();
        }

        turned = imaginary is null ? null : (Array.ConvertAll(conjugates, weight => -Complex.ImaginaryOne * weight), imaginary);
        return map.FromCells(onCells);
    }

    /// <summary>The terms of a value all have one receiver.</summary>
    public override JacobianRows ToRows()
    {
        var rows = new JacobianRows(2 * derivative.Terms.Length, map.ParameterCount);
        var writer = new RowWriter(this, rows, excitation.Extend(Sensitivity));
        try
        {
            var byReceiver = Enumerable.Range(0, derivative.Terms.Length).GroupBy(value => ReceiverOf(derivative.Terms[value][0].Index));
            Solve(byReceiver.Select(values => new Problem(
                experiment.Label($"the receiver at {arrangement.Receivers[values.Key].Points()[0]}"),
                vector => AddReceiver(values.Key, 1, vector),
                adjoint => writer.Write(values, adjoint))
            {
                Tolerance = experiment.Precision.Rows,
                Probes = [.. SourceProbes(values.Select(value => derivative.Terms[value][0].Index))],
            }));
            return rows;
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    public override void Condense() => solver.Dispose();

    public override void Dispose()
    {
        solver.Dispose();
        excitation.Release();
    }

    private int SourceOf(int reading) => arrangement.Readings[reading].Source;

    private int ReceiverOf(int reading) => arrangement.Readings[reading].Receiver;

    private void Solve(IEnumerable<Problem> problems) => trial.Log.AddRange(solver.Solve([.. problems]));

    private Complex ReadChange(int reading, double[] field) => setup.Gain(reading) * derivative.StandIn(ReceiverOf(reading))
        .Aggregate(Complex.Zero, (sum, part) => sum + (part.Value * setup.Receivers[part.Index].DotComplex(field)));

    /// <summary>The transpose of <see cref="ReadChange"/>.</summary>
    private void AddReceiver(int receiver, Complex weight, double[] vector) =>
        Array.ForEach(derivative.StandIn(receiver), part => setup.Receivers[part.Index].AddToComplex(vector, weight * part.Value));

    /// <summary>By reciprocity an adjoint field has converged where its readings at the sources have.</summary>
    private IEnumerable<Probe> SourceProbes(IEnumerable<int> readings) =>
        readings.Where(_ => setup.Sources.Length > 0).Select(reading => new Probe(setup.Sources[SourceOf(reading)], setup.Offset(reading)));

    private Factor[] TermsOf(int value) => derivative.Terms[value];

    private void AddProduct(ISensitivity sensitivity, int reading, double[] adjoint, double[][] onCells) =>
        sensitivity.AddProduct(adjoint, warm.Fields[SourceOf(reading)]!, setup.Gain(reading), onCells[0], onCells[1]);

    /// <summary>Makes rows of adjoint fields. Values that combine the same readings share their products.</summary>
    private sealed class RowWriter(AdjointJacobian owner, JacobianRows rows, Func<int, ISensitivity> sensitivityOf)
    {
        // The real and the imaginary part of each product on the cells, and of their sum for a value.
        private readonly List<double[][]> products = [];
        private readonly double[][] sums = [new double[owner.map.CellValues], new double[owner.map.CellValues]];

        public void Write(IEnumerable<int> values, double[] adjoint)
        {
            foreach (var alike in values.GroupBy(value => owner.TermsOf(value)[0].Index))
            {
                int[] readings = [.. alike.SelectMany(owner.TermsOf, (_, term) => term.Index).Distinct()];
                foreach (var (place, reading) in readings.Index())
                {
                    SetProduct(place, reading, adjoint);
                }

                foreach (var value in alike)
                {
                    Workers.For(2, part => SetRow(value, part, readings));
                }
            }
        }

        private void SetProduct(int place, int reading, double[] adjoint)
        {
            if (place == products.Count)
            {
                products.Add([new double[owner.map.CellValues], new double[owner.map.CellValues]]);
            }

            Array.ForEach(products[place], Vectors.Clear);
            owner.AddProduct(sensitivityOf(owner.SourceOf(reading)), reading, adjoint, products[place]);
        }

        private void SetRow(int value, int part, int[] readings)
        {
            var (sum, length) = (sums[part], owner.map.ParameterCount);
            Array.Clear(sum);
            foreach (var term in owner.TermsOf(value))
            {
                var product = products[Array.IndexOf(readings, term.Index)];
                TensorPrimitives.MultiplyAdd<double>(product[part], term.Value.Real, sum, sum);
                TensorPrimitives.MultiplyAdd<double>(product[1 - part], part == 0 ? -term.Value.Imaginary : term.Value.Imaginary, sum, sum);
            }

            var row = ArrayPool<double>.Shared.Rent(length);
            owner.map.FromCells(sum, row.AsSpan(0, length));
            rows.SetRow((2 * value) + part, row.AsSpan(0, length));
            ArrayPool<double>.Shared.Return(row);
        }
    }
}
