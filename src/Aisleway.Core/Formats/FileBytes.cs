namespace Aisleway.Formats;

/// <summary>Reads a file or a pipe, and stops as soon as it is plain that it cannot be taken.</summary>
internal static class FileBytes
{
    private const int PieceBytes = 1 << 16;

    // Only JSON is ever written on lines longer than this.
    private const int LongestLine = 16 << 20;

    public static byte[] Read(string path)
    {
        using var stream = TextFile.Open(path);
        var start = NextPiece(stream);
        ForeignFiles.RefuseBinary(start, path);
        bool isWorkbook = Workbook.IsOne(start);
        // Even UTF-32 has no four zeros where a character begins.
        if (start is [0, 0, 0, 0, ..]) throw new InputException("this is not a text file: it holds zero bytes", path);
        if (stream.CanSeek && stream.Length > Limits.FileBytes) throw TooLarge(path);
        bool mayBeOneLine = isWorkbook
            || start.AsSpan().TrimStart(" \t\r\n\0"u8).TrimStart<byte>([0xEF, 0xBB, 0xBF, 0xFF, 0xFE, 0]) is [(byte)'{', ..];

        // A pipe has no length to check beforehand, and a buffer that doubles would need twice the limit.
        List<byte[]> pieces = [];
        int size = 0, unbroken = 0;
        for (var piece = start; piece.Length > 0; piece = NextPiece(stream))
        {
            pieces.Add(piece);
            size += piece.Length;
            unbroken = piece.AsSpan().ContainsAny((byte)'\n', (byte)'\r') ? 0 : unbroken + piece.Length;
            if (size > Limits.FileBytes) throw TooLarge(path);
            if (unbroken > LongestLine && !mayBeOneLine)
                throw new InputException($"the line is longer than the limit of {LongestLine >> 20} MB", path, LinesIn(pieces));
        }
        var bytes = GC.AllocateUninitializedArray<byte>(size);
        foreach (var (index, piece) in pieces.Index()) piece.CopyTo(bytes, index * PieceBytes);
        return bytes;
    }

    private static byte[] NextPiece(Stream stream)
    {
        var piece = new byte[PieceBytes];
        int count = stream.ReadAtLeast(piece, PieceBytes, throwOnEndOfStream: false);
        return count == PieceBytes ? piece : piece[..count];
    }

    private static int LinesIn(List<byte[]> pieces) => 1 + pieces.Sum(piece => piece.AsSpan().Count((byte)'\n'));

    private static InputException TooLarge(string path) =>
        new($"the file is larger than the limit of {Limits.FileBytes >> 20} MB", path);
}
