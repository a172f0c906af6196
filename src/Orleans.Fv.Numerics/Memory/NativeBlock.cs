using System.Runtime.InteropServices;

namespace Orleans.Fv.Numerics;

/// <summary>Owns zeroed, aligned native memory, and frees it if its owner forgets to.</summary>
internal sealed class NativeBlock : SafeHandle
{
    private readonly NativeHeap.Allocation allocation;

    public NativeBlock(long bytes)
        : base(0, ownsHandle: true)
    {
        allocation = NativeHeap.Take(bytes);
        SetHandle(allocation.Address);
    }

    public nint Start => allocation.Start;

    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        NativeHeap.Return(allocation);
        return true;
    }
}
