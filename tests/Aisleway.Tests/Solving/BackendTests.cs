using System.Diagnostics;
using System.Text.Json.Nodes;
using Aisleway.Common;
using Aisleway.Exact.Backends;
using Aisleway.Exact.Programs;

namespace Aisleway.Tests;

public class BackendTests : Workspace
{
    private static readonly SolverLimits _patient =
        new(TimeSpan.FromMinutes(5), Threads: 1, Gap: 0, FirstOnly: false, Seed: 0, default);

    private static BackendRun Named(string name) => name switch
    {
        "scip" => ScipBackend.Solve,
        "highs" => HighsBackend.Solve,
        _ => CpSatBackend.Solve,
    };

    /// <summary>A market split (Cornuéjols and Dawande, 1999): solutions are easy to find, and far too hard to prove.</summary>
    private static IntegerProgram Unprovable()
    {
        const int Items = 60, Rows = 7, Heaviest = 100, ShortfallPrice = 3;
        var random = new SeededRandom(1);
        var program = new IntegerProgram { Constant = 5 };
        Variable[] items = [.. Enumerable.Range(0, Items).Select(_ => program.Binary())];
        for (int row = 0; row < Rows; row++)
        {
            Term[] weights = Array.ConvertAll(items, item => (1 + random.Next(Heaviest)) * item);
            var shortfall = program.Integer(0, Items * Heaviest);
            program.Exactly(weights.Sum(weight => weight.Coefficient) / 2, [.. weights, shortfall]);
            program.Linear.Add(ShortfallPrice * shortfall);
        }
        return program;
    }

    private static void AssertUnprovenSolution(IntegerProgram program, ProgramResult result)
    {
        long Sum(IEnumerable<Term> terms) => terms.Sum(term => term.Coefficient * result.Values![term.Variable.Index]);
        Assert.NotNull(result.Values);
        Assert.All(program.Rows, row => Assert.Equal(row.Limit, Sum(row.Terms)));
        Assert.InRange(result.Bound, 0, program.Constant + Sum(program.Linear) - 1);
    }

    [Theory]
    [InlineData("cp-sat")]
    [InlineData("highs")]
    public void AnInterruptedSolverKeepsItsBestSolution(string backend)
    {
        var program = Unprovable();
        using var interruption = new CancellationTokenSource();
        var latest = ProgramResult.Unknown;
        Named(backend)(program, _patient with { Cancellation = interruption.Token }, result =>
        {
            latest = result;
            interruption.Cancel();
        });
        AssertUnprovenSolution(program, latest);
    }

    [Theory]
    [InlineData("cp-sat")]
    [InlineData("scip")]
    [InlineData("highs")]
    public void ASolverThatRunsOutOfTimeKeepsItsBestSolution(string backend)
    {
        var program = Unprovable();
        var latest = ProgramResult.Unknown;
        // On a busy machine the first limits may pass before there is any solution.
        for (var time = TimeSpan.FromSeconds(0.1); latest.Values is null && time < TimeSpan.FromMinutes(1); time *= 2)
            Named(backend)(program, _patient with { Time = time }, result => latest = result);
        AssertUnprovenSolution(program, latest);
    }

    [Fact]
    public void AStopThatComesTooEarlyIsAskedForAgain()
    {
        using var requests = new SemaphoreSlim(0);
        using var stop = new RepeatedStop(() => requests.Release(), new(canceled: true));
        for (int request = 0; request < 3; request++) Assert.True(requests.Wait(_patient.Time));
    }

    [Fact]
    public void ASolverThatIgnoresAnInterruptionIsLeftBehindAndItsLastResultStands()
    {
        using var interruption = new CancellationTokenSource();
        var released = new TaskCompletionSource();
        var found = new ProgramResult([1], Bound: 3);
        void Deaf(IntegerProgram program, SolverLimits limits, Action<ProgramResult> report)
        {
            report(found);
            interruption.Cancel();
            released.Task.Wait(CancellationToken.None);
        }

        Assert.Same(found, SolverThread.Run(Deaf, new(), _patient with { Cancellation = interruption.Token }));
        released.SetResult();
    }

    [NeedsProgramsFact("python3", "sh")]
    public async Task CtrlCDuringScipLeavesOnlyTheJsonOnStandardOutput()
    {
        Aisleway("generate --map 12x12 --robots 60 --output crowd");
        // A process started in the background inherits an ignored SIGINT, which it cannot then handle.
        const string HeedingCtrlC =
            "import os, signal, sys; signal.signal(2, signal.SIG_DFL); os.execvp(sys.argv[1], sys.argv[1:])";
        using var run = StartThrough(
            ["python3", "-c", HeedingCtrlC],
            "solve crowd.map crowd.scen --solver flow --objective makespan --backend scip --time-limit 600 --plan p.json --json");
        bool IsSolving()
        {
            run.Refresh();
            return Files().Length > 2 && run.TotalProcessorTime > TimeSpan.FromSeconds(2);
        }

        await Wait.Until(IsSolving, "the solver is at work");
        Process.Start("sh", ["-c", $"kill -INT {run.Id}"]).WaitForExit();
        Assert.Equal("timeout", (string)JsonNode.Parse(run.StandardOutput.ReadToEnd())!["status"]!);
        run.WaitForExit();
        Assert.Equal((1, ""), (run.ExitCode, run.StandardError.ReadToEnd()));
        Assert.Equal(["crowd.map", "crowd.scen"], Files());
    }

    [Theory]
    [InlineData("model.lp")]
    [InlineData("model.mps")]
    public void AnOutsideReaderFindsTheSameOptimumInAnExportedModel(string name)
    {
        var program = new IntegerProgram { Constant = 70 };
        Variable[] shares = [.. Enumerable.Range(0, 11).Select(_ => program.Integer(0, 9))];
        program.AtLeast(17, [.. shares.Select(share => (Term)share)]);
        program.Exactly(1, shares[0], -shares[1]);
        program.Linear.AddRange(shares.Select(share => (share.Index - 4) * share).Where(term => term.Coefficient != 0));
        program.Squares.AddRange(shares.Select(share => (1 + share.Index % 3) * share));
        using (var file = File.Create(PathOf(name))) ModelWriter.Write(file, name, program);
        long optimum = SolverThread.Run(CpSatBackend.Solve, program, _patient).Bound;
        Assert.Equal(optimum, ScipReader.OptimumOf(PathOf(name)), precision: 3);
    }
}
