using System.Text;

namespace Aisleway.Formats;

/// <summary>Reads a stream's lines as <see cref="TextReader.ReadLine"/> does, but refuses one that would fill the memory.</summary>
internal sealed class LineReader(TextReader text, string? fileName)
{
    private readonly char[] _buffer = new char[1 << 14];
    private int _start, _end;
    private bool _endedInReturn;

    /// <summary>The number of the last line read.</summary>
    public int Number { get; private set; }

    public string? Next()
    {
        StringBuilder? begun = null;
        while (_start < _end || Refill())
        {
            bool endsTheLast = _endedInReturn && _buffer[_start] == '\n';
            _endedInReturn = false;
            if (endsTheLast) _start++;
            var rest = _buffer.AsSpan(_start.._end);
            int length = rest.IndexOfAny('\n', '\r', '\0');
            if (length >= 0) return Finish(begun, rest, length);
            if (!rest.IsEmpty) (begun ??= new()).Append(rest);
            _start = _end;
            if (begun?.Length > Limits.LineLength)
                throw Refuse($"the line is longer than the limit of {Limits.LineLength >> 20} MB");
        }
        if (begun is not null) Number++;
        return begun?.ToString();
    }

    private string Finish(StringBuilder? begun, ReadOnlySpan<char> rest, int length)
    {
        if (rest[length] == '\0') throw Refuse("this is not UTF-8 text: it holds zero bytes");
        _endedInReturn = rest[length] == '\r';
        _start += length + 1;
        Number++;
        return begun?.Append(rest[..length]).ToString() ?? rest[..length].ToString();
    }

    private bool Refill()
    {
        _start = 0;
        _end = text.Read(_buffer);
        return _end > 0;
    }

    private InputException Refuse(string cause) => new(cause, fileName, Number + 1);
}
