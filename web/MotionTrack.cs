namespace Aisleway.Viewer;

/// <summary>
/// One whole number through the frames of a timeline, such as a robot's x, packed for <c>replay/tracks.ts</c>. Only changes of its
/// rate are kept, so standing, cruising and turning cost next to nothing. A token is a variable-length integer: odd for a run of
/// frames at the same rate, and even for a frame that changes the rate, with the sign in its second bit.
/// </summary>
internal sealed class MotionTrack
{
    private readonly List<byte> _bytes = [];
    private int _value, _rate, _steadyFrames;

    public void Add(int value)
    {
        int change = value - _value - _rate;
        _value = value;
        _rate += change;
        if (change == 0)
        {
            _steadyFrames++;
            return;
        }
        EndRun();
        AddToken(Math.Abs(change) << 2 | (change < 0 ? 2 : 0));
    }

    /// <summary>Ends the track.</summary>
    public byte[] ToBytes()
    {
        EndRun();
        return [.. _bytes];
    }

    private void EndRun()
    {
        if (_steadyFrames > 0) AddToken(_steadyFrames << 1 | 1);
        _steadyFrames = 0;
    }

    private void AddToken(int token)
    {
        for (; token >= 0x80; token >>= 7) _bytes.Add((byte)(token | 0x80));
        _bytes.Add((byte)token);
    }
}
