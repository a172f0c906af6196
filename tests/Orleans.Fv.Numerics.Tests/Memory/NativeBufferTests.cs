namespace Orleans.Fv.Numerics.Tests;

public unsafe class NativeBufferTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(37)]
    [InlineData(700_001)]
    public void A_buffer_is_aligned_and_zero_even_in_memory_that_was_used_before(int length)
    {
        for (var round = 0; round < 3; round++)
        {
            using var buffer = new NativeBuffer<double>(length);
            Assert.Equal(0, (long)buffer.Pointer % 64);
            Assert.Equal(8L * length, buffer.Bytes);
            Assert.False(buffer.Span.ContainsAnyExcept(0.0));
            buffer.Span.Fill(3.5);
        }
    }

    [Fact]
    public void A_slice_is_a_window_that_stays_inside_the_buffer()
    {
        using var buffer = new NativeBuffer<int>(5);
        buffer.Slice(3, 2).Fill(7);
        Assert.Equal([0, 0, 0, 7, 7], buffer.Span.ToArray());
        Assert.Throws<ArgumentOutOfRangeException>(() => buffer.Slice(3, 3));
        Assert.Throws<ArgumentOutOfRangeException>(() => buffer.Slice(-1, 2));
    }

    [Fact]
    public void A_disposed_buffer_refuses_use()
    {
        var buffer = new NativeBuffer<int>(5);
        buffer.Dispose();
        buffer.Dispose();
        Assert.Throws<ObjectDisposedException>(() => buffer.Span.Clear());
    }
}
