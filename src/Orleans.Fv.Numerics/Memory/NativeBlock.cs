using System.Runtime.InteropServices;

namespace Orleans.Fv.Numerics;

/// <summary>Owns zeroed, aligned native memory, and frees it if its owner forgets to.</summary>
internal sealed unsafe partial class NativeBlock : SafeHandle
{
    private const int CacheLine = 64;
    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    public NativeBlock(long bytes)
        : base(0, ownsHandle: true)
    {
        var huge = OperatingSystem.IsLinux() && bytes >= 2 * HugePage;
        nint alignment = huge ? HugePage : CacheLine;

        // Large zeroed blocks come straight from the system, so a page costs nothing until a thread first touches it.
        SetHandle((nint)NativeMemory.AllocZeroed(checked((nuint)(bytes + alignment))));
        Start = (handle + alignment - 1) & -alignment;
        if (huge)
        {
            // One page fault in place of 512. It is only advice, so a refusal does no harm.
            _ = Advise(Start, (nuint)(bytes & -HugePage), AdviseHugePages);
        }
    }

    public nint Start { get; }

    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        NativeMemory.Free((void*)handle);
        return true;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
