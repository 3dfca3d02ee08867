namespace Aisleway.Exact.Programs;

/// <summary>Writes a program as LP or free MPS. OR-Tools' own writers have no quadratic objective.</summary>
internal static class ModelWriter
{
    // Readers limit the length of a line.
    private const int TermsPerLine = 8;

    public static bool Knows(string path) => Path.GetExtension(path).ToUpperInvariant() is ".LP" or ".MPS";

    public static void Write(Stream output, string path, IntegerProgram program)
    {
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        if (path.EndsWith(".lp", StringComparison.OrdinalIgnoreCase)) WriteLp(text, program);
        else WriteMps(text, program);
    }

    // Not every reader takes a constant in the objective, so it multiplies a variable fixed at 1.
    private static void WriteLp(StreamWriter text, IntegerProgram program)
    {
        static string Plain(Term term) => $" {term.Coefficient:+ 0;- 0} x{term.Variable.Index}";
        // SCIP's reader refuses "x ^ 2", so a square is written as a product, which the format allows too.
        static string Squared(Term term) => $"{Plain(2 * term.Coefficient * term.Variable)} * x{term.Variable.Index}";
        static string Sum(IEnumerable<string> terms) =>
            string.Join("\n", terms.Chunk(TermsPerLine).Select(line => string.Concat(line)));

        text.WriteLine($"Minimize\n cost: {program.Constant} one{Sum(program.Linear.Select(Plain))}");
        if (program.Squares.Count > 0) text.WriteLine($" + [{Sum(program.Squares.Select(Squared))} ] / 2");
        text.WriteLine("Subject To");
        foreach (var (index, row) in program.Rows.Index())
        {
            string sum = row.Terms.Length > 0 ? Sum(row.Terms.Select(Plain)) : " 0 one";
            string sense = row.Sense == Sense.Equal ? "=" : "<=";
            text.WriteLine($" r{index}:{sum} {sense} {row.Limit}");
        }
        text.WriteLine("Bounds\n one = 1");
        foreach (var (index, (least, most)) in program.Variables.Index()) text.WriteLine($" {least} <= x{index} <= {most}");
        text.WriteLine("Generals");
        for (int index = 0; index < program.Variables.Count; index++) text.WriteLine($" x{index}");
        text.WriteLine("End");
    }

    private static void WriteMps(StreamWriter text, IntegerProgram program)
    {
        text.WriteLine("NAME aisleway FREE\nROWS\n N cost");
        foreach (var (index, row) in program.Rows.Index()) text.WriteLine($" {(row.Sense == Sense.Equal ? 'E' : 'L')} r{index}");
        var columns = program.Rows.SelectMany((row, index) => row.Terms.Select(term => (Row: index, Term: term)))
            .ToLookup(entry => entry.Term.Variable.Index);
        var costs = program.Linear.ToDictionary(term => term.Variable.Index, term => term.Coefficient);
        text.WriteLine($"COLUMNS\n one cost {program.Constant}\n begin 'MARKER' 'INTORG'");
        for (int index = 0; index < program.Variables.Count; index++)
        {
            text.WriteLine($" x{index} cost {costs.GetValueOrDefault(index)}");
            foreach (var (row, term) in columns[index]) text.WriteLine($" x{index} r{row} {term.Coefficient}");
        }
        text.WriteLine(" end 'MARKER' 'INTEND'\nRHS");
        foreach (var (index, row) in program.Rows.Index()) text.WriteLine($" limits r{index} {row.Limit}");
        text.WriteLine("BOUNDS\n FX bounds one 1");
        foreach (var (index, (least, most)) in program.Variables.Index())
            text.WriteLine($" LO bounds x{index} {least}\n UP bounds x{index} {most}");
        if (program.Squares.Count > 0) text.WriteLine("QMATRIX");
        foreach (var (variable, weight) in program.Squares) text.WriteLine($" x{variable.Index} x{variable.Index} {2 * weight}");
        text.WriteLine("ENDATA");
    }
}
