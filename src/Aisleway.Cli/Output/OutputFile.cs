namespace Aisleway.Cli;

/// <summary>A file that appears whole or not at all: it is written beside its place, and moved there when complete.</summary>
internal sealed class OutputFile : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly string _path;
    private readonly string? _draft;

    /// <summary>Opens the draft at once, so that a path that will not do is refused before any work is done.</summary>
    public OutputFile(string path)
    {
        try
        {
            if (Directory.Exists(path)) throw new IOException("it is a folder");
            if (path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase)) throw new IOException("tables are written as .csv");
            // A device cannot be replaced by a move, and a link should go on pointing where it did.
            string full = Path.GetFullPath(path);
            bool isDevice = full.StartsWith("/dev/", StringComparison.Ordinal)
                && !full.StartsWith("/dev/shm/", StringComparison.Ordinal);
            _path = isDevice || new FileInfo(full).LinkTarget is null
                ? full
                : File.ResolveLinkTarget(full, returnFinalTarget: true)!.FullName;
            _draft = isDevice ? null : $"{_path}.{Path.GetRandomFileName()[..8]}.part";
            var mode = isDevice ? FileMode.Open : FileMode.Create;
            Stream = new(_draft ?? _path, mode, FileAccess.Write, FileShare.ReadWrite, BufferBytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission is denied",
                _ => error.Message,
            };
            throw new InputException($"the file cannot be written: {cause}", path);
        }
    }

    public FileStream Stream { get; }

    /// <summary>Refuses outputs that would overwrite an input or one another.</summary>
    public static void CheckDistinct(IEnumerable<string?> inputs, IEnumerable<string?> outputs)
    {
        var taken = inputs.OfType<string>().Where(name => name.Length > 0)
            .Select(name => Path.GetFullPath(Formats.TextFile.Split(name).Path)).ToHashSet();
        if (outputs.FirstOrDefault(path => !string.IsNullOrEmpty(path) && !taken.Add(Path.GetFullPath(path))) is { } clash)
            throw new InputException("this output would overwrite another of the run's files", clash);
    }

    public static OutputFile? IfWanted(string? path) => path is null ? null : new(path);

    /// <summary>Puts the file in its place, after any last writing.</summary>
    public void Complete(Action<Stream>? write = null)
    {
        write?.Invoke(Stream);
        Stream.Flush(flushToDisk: _draft is not null);
        Stream.Dispose();
        if (_draft is not null) File.Move(_draft, _path, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            if (_draft is not null) File.Delete(_draft);
        }
    }
}
