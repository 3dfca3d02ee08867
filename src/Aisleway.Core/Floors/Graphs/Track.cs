namespace Aisleway.Floors.Graphs;

/// <summary>A site's edge, which may be curved. Its headings are the robot's, so they point back if it reverses.</summary>
internal sealed class Track
{
    // Nodes may share a spot, and a move between them still has to take some time.
    private const double LeastLength = 0.001;

    private readonly double[] _starts, _headings;

    /// <summary>Measures a line.</summary>
    /// <param name="from">Its first vertex.</param>
    /// <param name="to">Its last.</param>
    /// <param name="line">Its points, from end to end.</param>
    /// <param name="isReversing">Whether robots drive it backwards.</param>
    public Track(int from, int to, Point[] line, bool isReversing)
    {
        From = from;
        To = to;
        Line = line;
        IsReversing = isReversing;
        _starts = new double[line.Length];
        _headings = new double[line.Length - 1];
        for (int piece = 0; piece < _headings.Length; piece++)
        {
            _starts[piece + 1] = _starts[piece] + Math.Max(line[piece].DistanceTo(line[piece + 1]), LeastLength / _headings.Length);
            _headings[piece] = (line[piece].HeadingTo(line[piece + 1]) + (isReversing ? 180 : 0)) % 360;
        }
        SharpestBend = Enumerable.Range(1, _headings.Length - 1)
            .Select(piece => Math.Abs(TurnInto(piece)) / (Middle(piece) - Middle(piece - 1))).DefaultIfEmpty().Max();
    }

    public int From { get; }

    public int To { get; }

    public Point[] Line { get; }

    public bool IsReversing { get; }

    /// <summary>In metres a second.</summary>
    public double SpeedLimit { get; init; } = double.PositiveInfinity;

    /// <summary>For a ride: the elevator's place in the site's list.</summary>
    public int? Elevator { get; init; }

    /// <summary>How far to either side a robot claims on it, in metres, if that is more than its own disc.</summary>
    public double Envelope { get; init; }

    public bool TakesLoaded { get; init; } = true;

    public bool TakesEmpty { get; init; } = true;

    public double Length => _starts[^1];

    /// <summary>Whether it is a ride, or joins two nodes on one spot. A robot stops before and after such a move.</summary>
    public bool IsOnTheSpot => Elevator is not null || Length < 2 * LeastLength;

    public double StartHeading => _headings[0];

    public double EndHeading => _headings[^1];

    /// <summary>In degrees a metre.</summary>
    public double SharpestBend { get; }

    public bool Takes(bool loaded) => loaded ? TakesLoaded : TakesEmpty;

    /// <summary>Where a robot is after some metres. It turns evenly from the middle of one piece to that of the next.</summary>
    public (Point At, double Heading) After(double metres)
    {
        int found = Array.BinarySearch(_starts, metres);
        int piece = Math.Clamp(found >= 0 ? found : ~found - 1, 0, _headings.Length - 1);
        var at = Line[piece].Towards(Line[piece + 1], (metres - _starts[piece]) / (_starts[piece + 1] - _starts[piece]));
        int next = metres < Middle(piece) ? piece : piece + 1;
        if (next == 0 || next == _headings.Length) return (at, _headings[piece]);
        double share = (metres - Middle(next - 1)) / (Middle(next) - Middle(next - 1));
        return (at, (_headings[next - 1] + share * TurnInto(next) + 360) % 360);
    }

    private double Middle(int piece) => (_starts[piece] + _starts[piece + 1]) / 2;

    private double TurnInto(int piece) => MetricGraph.TurnBetween(_headings[piece - 1], _headings[piece]);
}
