using System.Numerics;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>What a magnetotelluric row holds, and how that follows from its station's impedance tensor.</summary>
internal readonly record struct MtKind(MtComponent Component, MtQuantity Quantity = MtQuantity.TransferFunction)
{
    /// <summary>The impedances and the tipper.</summary>
    public static IReadOnlyList<MtKind> TransferFunctions { get; } = [.. Enum.GetValues<MtComponent>().Select(one => new MtKind(one))];

    /// <summary>All that can be modelled.</summary>
    public static IReadOnlyList<MtKind> All { get; } =
    [
        .. TransferFunctions,
        .. Impedances.Select(element => new MtKind(element, MtQuantity.PhaseTensor)),
        .. from element in Impedances[1..3]
           from quantity in new[] { MtQuantity.ApparentResistivity, MtQuantity.Phase }
           select new MtKind(element, quantity),
    ];

    /// <summary>The elements of the tensor, by rows.</summary>
    public static MtComponent[] Impedances => [MtComponent.Zxx, MtComponent.Zxy, MtComponent.Zyx, MtComponent.Zyy];

    /// <summary>As tables spell it.</summary>
    public string Name => Quantity switch
    {
        MtQuantity.PhaseTensor => "pt" + Axes,
        MtQuantity.ApparentResistivity => "rho" + Axes,
        MtQuantity.Phase => "phs" + Axes,
        _ => Component.ToString().ToLowerInvariant(),
    };

    public bool IsReal => Quantity != MtQuantity.TransferFunction;

    public bool IsTipper => Component >= MtComponent.Tzx;

    public bool IsOffDiagonal => Component is MtComponent.Zxy or MtComponent.Zyx && Quantity != MtQuantity.PhaseTensor;

    /// <summary>Whether a real matrix on the electric field can change it.</summary>
    public bool FeelsDistortion => !IsTipper && Quantity != MtQuantity.PhaseTensor;

    /// <summary>Its place in a matrix by rows. A tipper stands for a matrix's first row.</summary>
    public int Element => (int)Component % 4;

    /// <summary>That of its impedance over a half-space, in degrees.</summary>
    public double UsualPhase => Component == MtComponent.Zyx ? -135 : 45;

    private string Axes => Component.ToString()[1..];

    /// <summary>The same angle, within 180° of another.</summary>
    public static double PhaseNear(double phase, double other) => other + Math.IEEERemainder(phase - other, 360);

    public static double ApparentResistivity(double impedance, double frequency) =>
        impedance * impedance / (2 * Math.PI * frequency * EdgeCoefficients.Mu0);

    /// <summary>The matrix that has a value as one element, counted by rows, and zeros elsewhere.</summary>
    public static Matrix2 Only(int element, Complex value) =>
        new(element == 0 ? value : 0, element == 1 ? value : 0, element == 2 ? value : 0, element == 3 ? value : 0);

    public static Matrix2 ImaginaryPart(Matrix2 of) => RealPart(-Complex.ImaginaryOne * of);

    /// <summary>The transfer functions that it is made of.</summary>
    public MtComponent[] Needs(bool isDistorted) =>
        Quantity == MtQuantity.PhaseTensor ? Impedances
        : isDistorted && FeelsDistortion ? [Impedances[Element % 2], Impedances[2 + (Element % 2)]]
        : [Component];

    /// <summary>Its value for a tensor. A phase lies within 180° of the usual one.</summary>
    public Complex Of(Matrix2 tensor, double frequency) => Quantity switch
    {
        MtQuantity.PhaseTensor => In(RealPart(tensor).Inverse() * ImaginaryPart(tensor)).Real,
        MtQuantity.ApparentResistivity => ApparentResistivity(In(tensor).Magnitude, frequency),
        MtQuantity.Phase => PhaseNear(double.RadiansToDegrees(In(tensor).Phase), UsualPhase),
        _ => In(tensor),
    };

    /// <summary>The derivative of its value along a change. With Z = X + iY and Φ = X⁻¹ Y, δΦ = X⁻¹ (δY − δX Φ).</summary>
    public Complex ChangeOf(Matrix2 tensor, Matrix2 change, double frequency) => Quantity switch
    {
        MtQuantity.PhaseTensor when RealPart(tensor).Inverse() is var inverse =>
            In(inverse * (ImaginaryPart(change) + (-1 * RealPart(change) * inverse * ImaginaryPart(tensor)))).Real,
        MtQuantity.ApparentResistivity => 2 * (Complex.Conjugate(In(tensor)) * In(change)).Real * ApparentResistivity(1, frequency),
        MtQuantity.Phase => double.RadiansToDegrees((In(change) / In(tensor)).Imaginary),
        _ => In(change),
    };

    /// <summary>A real datum of the impedances that it needs, with its error. Those of all their parts count as independent.</summary>
    public (double Value, double Std) Of((MtComponent Component, Complex Value, double Std)[] impedances, double frequency)
    {
        var kind = this;
        var tensor = impedances.Aggregate(default(Matrix2), (sum, one) => sum + Only((int)one.Component, one.Value));
        var changes = from one in impedances
                      from direction in new[] { Complex.One, Complex.ImaginaryOne }
                      select kind.ChangeOf(tensor, Only((int)one.Component, one.Std * direction), frequency).Real;
        return (Of(tensor, frequency).Real, Math.Sqrt(changes.Sum(change => change * change)));
    }

    private static Matrix2 RealPart(Matrix2 of) => new(of.Xx.Real, of.Xy.Real, of.Yx.Real, of.Yy.Real);

    private Complex In(Matrix2 matrix) => matrix[Element / 2, Element % 2];
}
