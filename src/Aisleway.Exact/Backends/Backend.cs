namespace Aisleway.Exact.Backends;

internal enum Backend { CpSat, Scip, Highs }
