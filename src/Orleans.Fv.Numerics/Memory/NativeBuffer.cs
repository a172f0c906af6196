namespace Orleans.Fv.Numerics;

/// <summary>A zeroed, 64-byte aligned array off the managed heap. Keep it reachable while a pointer or span into it is in use.</summary>
internal sealed unsafe class NativeBuffer<T> : IDisposable
    where T : unmanaged
{
    private readonly NativeBlock block;

    public NativeBuffer(long length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        block = new NativeBlock(checked(length * sizeof(T)));
        Length = length;
    }

    public long Length { get; }

    public long Bytes => Length * sizeof(T);

    public T* Pointer
    {
        get
        {
            ObjectDisposedException.ThrowIf(block.IsClosed, this);
            return (T*)block.Start;
        }
    }

    public Span<T> Span => new(Pointer, checked((int)Length));

    public Span<T> Slice(long start, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, Length - start);
        return new Span<T>(Pointer + start, length);
    }

    public void Dispose() => block.Dispose();
}
