using Aisleway.Exact.Backends;
using Aisleway.Exact.Programs;

namespace Aisleway.Exact;

internal enum Method { Auto, Search, Flow, Coordinate }

/// <summary>The settings that go beyond <see cref="SolveOptions"/>.</summary>
/// <param name="Method">How to solve.</param>
/// <param name="Backend">Which solver takes the integer programs.</param>
/// <param name="Gap">The share of the cost by which a plan may exceed the bound for the solver to stop.</param>
/// <param name="Split">Into how many parts to cut the trips.</param>
/// <param name="OnProgram">Sees each program before it is solved; under a split, from several threads.</param>
internal sealed record ExactOptions(
    Method Method = Method.Auto, Backend Backend = Backend.CpSat, double Gap = 0, int Split = 1,
    Action<IntegerProgram>? OnProgram = null);
