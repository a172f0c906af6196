namespace Orleans.Fv.Numerics.Tests;

public class NativeHeapTests
{
    [Fact]
    public void A_block_that_is_used_again_is_zero_again()
    {
        for (var round = 0; round < 4; round++)
        {
            using var buffer = new NativeBuffer<int>(123_457 - round);
            Assert.False(buffer.Span.ContainsAnyExcept(0));
            buffer.Span.Fill(7);
        }
    }
}
