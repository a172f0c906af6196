using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// The DC problem of a line: −∇·σ∇u + k²σ u = δ at each electrode and wavenumber, with no current through the surface. By reciprocity the
/// potential between two electrodes changes by −Σ w uᵀ δA v, where u and v are their fields.
/// </summary>
internal sealed class DcSection(DcLine line, SectionGround ground, ModelSpace space, MeshGrade grade)
{
    // The cells at an electrode, in its least offsets; and the part of its distance from which an edge is quadratic.
    private const double CellWidth = 0.5, CellHeight = 0.25, LongEdge = 0.2;

    // The part of its width by which the ground may leave a cell's top; and the slope beyond which cells get no narrower.
    private const double Relief = 0.02, SteepestSlope = 1.5;

    // In longest offsets, how far away images count. A conductive layer carries the potential of a pole much further than its slope.
    private const double Images = 4, ImagesOfPoles = 60;

    // The step in ln k; and the grid's reach, in decay lengths of the lowest wavenumber.
    private const double Step = 0.85, Reach = 4;

    private const int SourcesAtOnce = 32, ParametersAtOnce = 128;

    public DcLine Line => line;

    public Wavenumber[] Waves => field ??= StrikeWavenumbers.Fit(
        new(line.Offsets.Min(), (line.HasPoles ? ImagesOfPoles : Images) * line.Longest),
        Step * Math.Pow(grade.Widening, 0.25),
        line.HasPoles);

    public SectionGrid Grid => field ??= new(ground, new(Wishes, Reach / Waves[0].Value, Relief, HasAir: false), grade.Widening);

    public SectionParameters Parameters => field ??= new(space, ground);

    public SectionElements Elements => field ??= new(Grid, Grid.Rows, LongEdge * grade.Widening, isForWaves: false);

    /// <summary>The data over uniform ground of 1 Ωm; null under a level surface, where a formula gives them.</summary>
    public double[]? TerrainData => Grid.IsLevel
        ? null
        : field ??= Solve("", Array.ConvertAll(Elements.All, _ => new ElementTerms(1, 1, 1)), Waves, null).Data;

    private SectionWish[] Wishes => [.. line.Electrodes.Zip(line.Offsets, WishAt)];

    private Term[][] Contacts => field ??= Array.ConvertAll(line.Electrodes, at =>
        Elements.Locate(at).SelectMany(point => point.Value).Where(term => term.Weight != 0).ToArray());

    private List<ScaledElement>[] Scaled => field ??= Parameters.In(Elements);

    public DcSection At(MeshGrade finer) => new(line, ground, space, grade.Then(finer));

    /// <summary>The part of the data that some wavenumbers give.</summary>
    public SectionSolution Solve(string name, double[]? model, Wavenumber[] waves, bool hasSensitivities, double[]? terrainData)
    {
        var coefficients = Array.ConvertAll(
            Elements.Conductivities(space, model ?? space.Start), own => new ElementTerms(own.Horizontal, own.Vertical, own.Horizontal));
        var fields = hasSensitivities ? new FieldProducts(Elements.Count, waves.Length, line.Electrodes.Length, line.Pairs) : null;
        try
        {
            var (data, record) = Solve(name, coefficients, waves, fields);
            return new(data, record, Parameters)
            {
                Terrain = terrainData,
                Pending = fields is null ? null : (fields, () => Differentiate(coefficients, waves, fields)),
            };
        }
        catch
        {
            fields?.Dispose();
            throw;
        }
    }

    private (double[] Data, SolveRecord Record) Solve(string name, ElementTerms[] coefficients, Wavenumber[] waves, FieldProducts? fields)
    {
        var (clock, system, contacts) = (Stopwatch.StartNew(), Elements.System, Contacts);
        var (stiffness, mass) = system.Assemble(coefficients);
        var (potentials, residuals) = (new double[waves.Length][], new double[waves.Length]);
        Workers.For(waves.Length, wave =>
        {
            var matrix = ArrayPool<double>.Shared.Rent(mass.Length);
            AddScaled(stiffness, waves[wave].Value * waves[wave].Value, mass, matrix);
            (potentials[wave], residuals[wave]) = SolveWave(matrix, contacts, wave, fields);
            ArrayPool<double>.Shared.Return(matrix);
        });

        var (sums, data) = (new double[line.Pairs.Length], new double[line.Terms.Length]);
        foreach (var (wave, own) in waves.Zip(potentials))
        {
            AddScaled(sums, wave.Weight, own, sums);
        }

        Combine(sums, data);
        return (data, new(name, SolverType.Direct, waves.Length * contacts.Length, 0, residuals.Max(), clock.Elapsed.TotalSeconds));
    }

    /// <summary>The potential of each pair at one wavenumber, and the residual of the first field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Potentials, double Residual) SolveWave(double[] matrix, Term[][] contacts, int wave, FieldProducts? fields)
    {
        var (system, size, potentials, residual) = (Elements.System, Elements.Count, new double[line.Pairs.Length], 0.0);
        using var factors = LdlFactorization.Create(system.Analysis, matrix, null);
        using var buffer = new NativeBuffer<double>((long)size * SourcesAtOnce);
        for (var first = 0; first < contacts.Length; first += SourcesAtOnce)
        {
            var count = Math.Min(SourcesAtOnce, contacts.Length - first);
            var vectors = buffer.Slice(0, count * size);
            vectors.Clear();
            for (var source = 0; source < count; source++)
            {
                foreach (var (unknown, weight) in contacts[first + source])
                {
                    vectors[(source * size) + unknown] += weight;
                }
            }

            var firstSource = first == 0 ? vectors[..size].ToArray() : null;
            factors.Solve(vectors, count);
            residual = firstSource is null ? residual : system.Residual(matrix, null, firstSource, vectors[..size]);
            fields?.Keep(wave, first, vectors);
            for (var pair = 0; pair < potentials.Length; pair++)
            {
                var (source, receiver) = (line.Pairs[pair].One - first, line.Pairs[pair].Other);
                foreach (var (unknown, weight) in source >= 0 && source < count ? contacts[receiver] : [])
                {
                    potentials[pair] += weight * vectors[(source * size) + unknown];
                }
            }
        }

        return (potentials, residual);
    }

    private JacobianRows Differentiate(ElementTerms[] coefficients, Wavenumber[] waves, FieldProducts fields)
    {
        var (scaled, transposed) = (Scaled, new JacobianRows(Parameters.Count, line.Terms.Length));
        Workers.ForChunks(scaled.Length, ParametersAtOnce, (first, count) =>
        {
            using var sum = new FieldProducts.Sum(fields);
            var matrices = new double[waves.Length * Quadrilateral.ShapeCount * Quadrilateral.ShapeCount];
            var (ofPairs, ofData) = (new double[line.Pairs.Length], new double[line.Terms.Length]);
            for (var parameter = first; parameter < first + count; parameter++)
            {
                foreach (var (index, horizontal, vertical) in scaled[parameter])
                {
                    var (element, own) = (Elements.All[index], coefficients[index]);
                    FillChanges(element.Integrals, new(horizontal * own.Along, vertical * own.Up, horizontal * own.Mass), waves, matrices);
                    sum.Add(element.Unknowns, matrices);
                }

                sum.Take(ofPairs);
                Combine(ofPairs, ofData);
                transposed.SetRow(parameter, ofData);
            }
        });
        return transposed;
    }

    /// <summary>A slope makes cells longer, and shears them, so they have to be narrower there.</summary>
    private SectionWish WishAt(SectionPoint at, double offset)
    {
        double Rise(double step) => Math.Abs((ground.TopAt(at.Along + step) - ground.TopAt(at.Along)) / step);
        var slope = Math.Min(Math.Max(Rise(offset / 2), Rise(-offset / 2)), SteepestSlope);
        return new(at, CellWidth * offset / Math.Pow(1 + (slope * slope), 1.5), CellHeight * offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(double[] first, double factor, double[] second, double[] sum)
    {
        for (var i = 0; i < first.Length; i++)
        {
            sum[i] = first[i] + (factor * second[i]);
        }
    }

    /// <summary>−w δA of one element, at each wavenumber in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillChanges(ElementTerms[] integrals, ElementTerms change, Wavenumber[] waves, double[] matrices)
    {
        var entry = 0;
        foreach (var (k, weight) in waves)
        {
            foreach (var integral in integrals)
            {
                matrices[entry++] = -weight * (integral.Stiffness(change) + (k * k * change.Mass * integral.Mass));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(double[] ofPairs, double[] ofData)
    {
        var terms = line.Terms;
        for (var row = 0; row < ofData.Length; row++)
        {
            var sum = 0.0;
            foreach (var (pair, weight) in terms[row])
            {
                sum += weight * ofPairs[pair];
            }

            ofData[row] = sum;
        }
    }
}
