namespace Aisleway.Exact.Programs;

internal readonly record struct Variable(int Index)
{
    public static implicit operator Term(Variable variable) => new(variable, 1);

    public static Term operator -(Variable variable) => new(variable, -1);

    public static Term operator *(long coefficient, Variable variable) => new(variable, coefficient);
}

internal readonly record struct Term(Variable Variable, long Coefficient);

internal enum Sense { AtMost, Equal }

/// <summary>The sum of the terms is at most, or equal to, the limit.</summary>
internal readonly record struct Row(Term[] Terms, Sense Sense, long Limit)
{
    public double Least => Sense == Sense.Equal ? Limit : double.NegativeInfinity;
}

/// <summary>An integer program to minimise, in no solver's terms.</summary>
internal sealed class IntegerProgram
{
    // Roughly what a variable or a row takes in CP-SAT, with its copies and its clauses.
    private const int BytesPerPart = 1500;

    public List<(long Least, long Most)> Variables { get; } = [];

    public List<Row> Rows { get; } = [];

    /// <summary>The objective is this constant, the linear terms, and the squares of the squared terms' variables.</summary>
    public long Constant { get; set; }

    public List<Term> Linear { get; } = [];

    public List<Term> Squares { get; } = [];

    /// <summary>Values from a known plan, from which a solver may start.</summary>
    public List<(Variable Variable, long Value)> Hints { get; } = [];

    public bool HasObjective => Linear.Count + Squares.Count > 0;

    /// <summary>Refuses a program of this many variables and rows if it would not fit in half the machine's memory.</summary>
    public static void CheckSize(double parts)
    {
        double bytes = parts * BytesPerPart;
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2.0;
        if (bytes > available) throw new ProgramTooLargeException(bytes, available);
    }

    public Variable Integer(long least, long most)
    {
        Variables.Add((least, most));
        return new(Variables.Count - 1);
    }

    public Variable Binary() => Integer(0, 1);

    public void AtMost(long limit, params Term[] terms) => Rows.Add(new(terms, Sense.AtMost, limit));

    public void AtLeast(long limit, params Term[] terms) =>
        AtMost(-limit, Array.ConvertAll(terms, term => -term.Coefficient * term.Variable));

    public void Exactly(long total, params Term[] terms) => Rows.Add(new(terms, Sense.Equal, total));
}

internal sealed class ProgramTooLargeException(double bytes, double available) : Exception(
    $"the integer program would need about {bytes / (1 << 30):N0} GB, and {available / (1 << 30):N0} GB are to be had; "
    + "use --split K with --solver flow, or --solver search");
