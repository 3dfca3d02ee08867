namespace Aisleway.Pathfinding.Approach;

/// <summary>A quick plan with no proof, by PIBT: at each step a robot prefers the cell from which it has least to pay.</summary>
internal struct Rollout(ApproachProblem problem) : IPibtRules<int>
{
    private readonly CostsToGo[] _costs = CostsToGo.ForEachRobot(problem);
    private StepClaims _claims = new(problem.Grid.Count);
    private int _step;

    public static int[][] Of(ApproachProblem problem) => new Rollout(problem).Run();

    public readonly int MostMoves(int agent) => ApproachProblem.MostMoves;

    public readonly int ListMoves(int agent, Span<int> moves)
    {
        var rollout = this;
        int[] bestFirst = [.. problem.Moves(agent, _claims.PositionOf(agent)).OrderBy(cell => rollout.Rank(agent, cell))];
        bestFirst.CopyTo(moves);
        return bestFirst.Length;
    }

    public readonly bool TryClaim(int agent, int move, int depth, out int pushed) => _claims.TryClaim(agent, move, out pushed);

    public readonly void OnMoved(int agent, bool isFirstChoice) { }

    public readonly void Stay(int agent, int pusher) => _claims.Stay(agent);

    private readonly (int Cost, bool IsOccupied) Rank(int robot, int cell) =>
        (_costs[robot].At(cell, _step), _claims.Occupant(cell) != Instance.Nobody);

    private int[][] Run()
    {
        var robots = problem.Robots;
        int[][] plan = problem.Standstill();
        var next = new int[plan.Length];
        for (_step = 1; _step < problem.Horizon; _step++)
        {
            int before = _step - 1;
            _claims.Begin(Array.ConvertAll(plan, path => path[before]), next);
            // One that has arrived makes way for the rest.
            foreach (int robot in Enumerable.Range(0, plan.Length).OrderBy(robot => plan[robot][before] == robots[robot].Goal))
                if (!_claims.IsDecided(robot)) PriorityInheritance.Decide<Rollout, int>(ref this, robot);
            _claims.End();
            for (int robot = 0; robot < plan.Length; robot++) plan[robot][_step] = next[robot];
        }
        return plan;
    }
}
