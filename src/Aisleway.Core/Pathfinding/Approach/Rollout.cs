namespace Aisleway.Pathfinding.Approach;

/// <summary>A quick plan with no proof: step by step, earlier robots take their best cells and push later ones away.</summary>
internal sealed class Rollout
{
    private const int Nobody = -1;

    private readonly ApproachProblem _problem;
    private readonly CostsToGo[] _costs;
    private readonly int[][] _plan;
    private int[] _occupants, _claimants;

    private Rollout(ApproachProblem problem)
    {
        (_problem, _plan) = (problem, problem.Standstill());
        _costs = [.. Enumerable.Range(0, _plan.Length).Select(robot => new CostsToGo(problem, robot))];
        (_occupants, _claimants) = (new int[problem.Grid.Count], new int[problem.Grid.Count]);
    }

    public static int[][] Of(ApproachProblem problem) => new Rollout(problem).Run();

    private int[][] Run()
    {
        Array.Fill(_claimants, Nobody);
        for (int robot = 0; robot < _plan.Length; robot++) _claimants[_plan[robot][0]] = robot;
        for (int step = 1; step < _problem.Horizon; step++)
        {
            (_occupants, _claimants) = (_claimants, _occupants);
            Array.Fill(_claimants, Nobody);
            foreach (int[] path in _plan) path[step] = Nobody;
            // One that has arrived makes way for the rest.
            foreach (int robot in Enumerable.Range(0, _plan.Length)
                .OrderBy(robot => _plan[robot][step - 1] == _problem.Robots[robot].Goal))
            {
                if (_plan[robot][step] == Nobody) Claim(robot, step);
            }
        }
        return _plan;
    }

    private bool Claim(int robot, int step)
    {
        int here = _plan[robot][step - 1];
        foreach (int next in _problem.Moves(robot, here)
            .OrderBy(next => (_costs[robot].At(next, step), _occupants[next] != Nobody)))
        {
            int other = next == here ? Nobody : _occupants[next];
            if (_claimants[next] != Nobody || (other != Nobody && _plan[other][step] == here)) continue;
            _claimants[_plan[robot][step] = next] = robot;
            if (other == Nobody || _plan[other][step] != Nobody || Claim(other, step)) return true;
        }
        _claimants[_plan[robot][step] = here] = robot;
        return false;
    }
}
