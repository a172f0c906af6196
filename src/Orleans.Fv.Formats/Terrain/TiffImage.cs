using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Orleans.Fv.Formats;

/// <summary>The one band of a TIFF. A strip or a tile is unpacked only when a pixel of it is asked for.</summary>
internal sealed class TiffImage : IDisposable
{
    private readonly TextFile file;
    private readonly Tiff tiff;
    private readonly Dictionary<int, byte[]?> blocks = [];
    private long[]? packedSizes;

    static TiffImage() => Tiff.SetErrorHandler(new Silence());

    public TiffImage(TextFile file)
    {
        this.file = file;
        tiff = Guarded(() => Tiff.ClientOpen(file.Name, "r", new MemoryStream(file.Bytes, writable: false), new TiffStream()))
            ?? throw Damaged();
        HasMask = Guarded(FindMask);
        (Columns, Rows, Bits) = (Whole(TiffTag.IMAGEWIDTH), Whole(TiffTag.IMAGELENGTH), Whole(TiffTag.BITSPERSAMPLE));
        Format = (SampleFormat)Whole(TiffTag.SAMPLEFORMAT);
        Block = tiff.IsTiled()
            ? (Whole(TiffTag.TILEWIDTH), Whole(TiffTag.TILELENGTH))
            : (Columns, Whole(TiffTag.ROWSPERSTRIP) is > 0 and var rows ? Math.Min(rows, Rows) : Rows);
        Check();
    }

    public int Columns { get; }

    public int Rows { get; }

    public int Bits { get; }

    public SampleFormat Format { get; }

    /// <summary>Whether a further image marks which pixels are valid.</summary>
    public bool HasMask { get; }

    private (int Columns, int Rows) Block { get; }

    private int BlocksAcross => ((Columns - 1) / Block.Columns) + 1;

    public static bool Recognises(TextFile file) => file.Bytes is [0x49, 0x49, 42 or 43, 0, ..] or [0x4D, 0x4D, 0, 42 or 43, ..];

    /// <summary>The values of a tag; none if it is not there.</summary>
    public T[] Values<T>(int tag) where T : struct =>
        MemoryMarshal.Cast<byte, T>(Guarded(() => tiff.GetField((TiffTag)tag)?[^1].GetBytes()) ?? []).ToArray();

    /// <summary>NaN in a block that a sparse file leaves out.</summary>
    public double Pixel(int column, int row)
    {
        var index = (row / Block.Rows * BlocksAcross) + (column / Block.Columns);
        if (!blocks.TryGetValue(index, out var block))
        {
            blocks[index] = block = Guarded(() => Unpack(index));
        }

        var at = ((row % Block.Rows * Block.Columns) + (column % Block.Columns)) * (Bits / 8);
        return block is null ? double.NaN : (Format, Bits) switch
        {
            (SampleFormat.IEEEFP, 16) => (double)BitConverter.ToHalf(block, at),
            (SampleFormat.IEEEFP, 32) => BitConverter.ToSingle(block, at),
            (SampleFormat.IEEEFP, _) => BitConverter.ToDouble(block, at),
            (SampleFormat.INT, 8) => (sbyte)block[at],
            (SampleFormat.INT, 16) => BitConverter.ToInt16(block, at),
            (SampleFormat.INT, _) => BitConverter.ToInt32(block, at),
            (_, 8) => block[at],
            (_, 16) => BitConverter.ToUInt16(block, at),
            _ => BitConverter.ToUInt32(block, at),
        };
    }

    public void Dispose() => tiff.Dispose();

    private int Whole(TiffTag tag) => Guarded(() => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0);

    private bool FindMask()
    {
        const int MostImages = 64;
        var found = false;
        for (var image = 1; image < MostImages && !found && tiff.ReadDirectory(); image++)
        {
            found = ((FileType)Whole(TiffTag.SUBFILETYPE)).HasFlag(FileType.MASK);
        }

        return tiff.SetDirectory(0) ? found : throw Damaged();
    }

    private void Check()
    {
        const string Translate = "Convert it with 'gdal_translate -ot Float32 -co COMPRESS=DEFLATE in.tif out.tif'.";
        if (Math.Min(Math.Min(Columns, Rows), Math.Min(Block.Columns, Block.Rows)) < 1)
        {
            throw Damaged();
        }

        if (Whole(TiffTag.SAMPLESPERPIXEL) is not 1 and var bands)
        {
            throw file.Error(
                $"it has {bands} bands, as a picture has, but a terrain model has one. " +
                "If one of them holds the heights, take it with 'gdal_translate -b 1 in.tif out.tif'.");
        }

        if ((Format, Bits) is not ((SampleFormat.IEEEFP, 16 or 32 or 64) or (SampleFormat.INT or SampleFormat.UINT, 8 or 16 or 32)))
        {
            throw file.Error($"its pixels are of the type {Format} with {Bits} bits, which is not read. {Translate}");
        }

        var compression = (Compression)Whole(TiffTag.COMPRESSION);
        if (compression is not (Compression.NONE or Compression.LZW or Compression.DEFLATE or Compression.ADOBE_DEFLATE
            or Compression.PACKBITS))
        {
            var name = (int)compression switch { 50000 => "ZSTD", 34887 => "LERC", 34925 => "LZMA", _ => compression.ToString() };
            throw file.Error($"its compression is {name}, and only LZW, Deflate and PackBits are read. {Translate}");
        }

        if (Bits == 64 && Guarded(() => tiff.GetField(TiffTag.PREDICTOR)?[0].ToInt()) == (int)Predictor.HORIZONTAL)
        {
            throw file.Error($"its pixels of 64 bits are packed with predictor 2, which is not read. {Translate}");
        }

        var unpacked = (double)BlocksAcross * Block.Columns * (((Rows - 1) / Block.Rows) + 1) * Block.Rows * (Bits / 8);
        if (unpacked > Limits.FileBytes)
        {
            throw file.Error(
                $"its {Columns} by {Rows} pixels unpack to {Numbers.Format(Math.Round(unpacked / 1e6))} MB, and the limit is " +
                $"{Limits.FileBytes / 1_000_000} MB. Crop it to the survey's surroundings, such as with 'gdal_translate -projwin'.");
        }
    }

    private byte[]? Unpack(int index)
    {
        var packed = (packedSizes ??= tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray())[index];
        if (packed == 0 || packed > file.Bytes.Length)
        {
            return packed == 0 ? null : throw Damaged();
        }

        var rows = tiff.IsTiled() ? Block.Rows : Math.Min(Block.Rows, Rows - (index * Block.Rows));
        var block = new byte[rows * Block.Columns * (Bits / 8)];
        var read = tiff.IsTiled()
            ? tiff.ReadEncodedTile(index, block, 0, block.Length)
            : tiff.ReadEncodedStrip(index, block, 0, block.Length);
        return read == block.Length ? block : throw Damaged();
    }

    private InputException Damaged() => file.Error("this TIFF is damaged or cut short. Copy or export it again.");

    /// <summary>The library trusts a file's offsets and counts, and fails in many ways where they are wrong.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception cause) when (cause is not InputException)
        {
            throw Damaged();
        }
    }

    /// <summary>The library would print a line for each tag that it does not know, which all of GeoTIFF's are.</summary>
    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
