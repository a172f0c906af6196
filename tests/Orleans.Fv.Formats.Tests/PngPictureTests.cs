using System.Buffers.Binary;
using System.IO.Compression;
using OxyPlot;

namespace Orleans.Fv.Formats.Tests;

public class PngPictureTests
{
    [Fact]
    public void A_picture_unpacks_to_its_pixels_and_ends_with_the_standards_checksum()
    {
        const int FirstData = 41;
        var picture = new PngPicture(width: 3, height: 2);
        picture.Set(2, 0, OxyColor.FromRgb(10, 20, 30));
        picture.Set(0, 1, OxyColor.FromRgb(40, 50, 60));
        var file = picture.Encode();

        var image = new OxyImage(file);
        Assert.Equal((ImageFormat.Png, 3, 2), (image.Format, image.Width, image.Height));
        Assert.Equal("0000000049454E44AE426082", Convert.ToHexString(file[^12..]));

        var length = BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(FirstData - 8));
        using var packed = new ZLibStream(new MemoryStream(file, FirstData, length), CompressionMode.Decompress);
        using var rows = new MemoryStream();
        packed.CopyTo(rows);
        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 10, 20, 30, 0, 40, 50, 60, 0, 0, 0, 0, 0, 0], rows.ToArray());
    }
}
