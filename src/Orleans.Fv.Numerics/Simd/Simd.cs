using System.Runtime.Intrinsics;

namespace Orleans.Fv.Numerics;

internal static class Simd
{
    /// <summary>The widest vector that this processor runs at full speed: 512, 256 or 128. A constant to the compiler.</summary>
    public static int Bits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
}
