using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Aisleway.Common;

namespace Aisleway.Cli;

/// <summary>Puts a fleet's questions to an outside program as JSON, and reads its answers.</summary>
internal sealed class JsonLinesPolicy(PolicyProgram program) : IDispatcher, IPlanner
{
    private static readonly JsonSerializerOptions _json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public IEnumerable<Assignment> Assign(DispatchRequest request)
    {
        var question = new
        {
            T = request.Step,
            Idle = request.Idle.Select(idle => new { idle.Robot, idle.At.X, idle.At.Y }),
            Waiting = request.Waiting.Select(task => new { task.Task, task.At.X, task.At.Y, task.Station, task.Priority }),
        };
        var pairs = Ask<DispatchAnswer>(question, """{"assign":[{"task":"t1","robot":0}]}""").Assign;
        if (pairs.Contains(null)) throw new PolicyException("its list 'assign' holds a null");
        return Array.ConvertAll(pairs, pair => new Assignment(pair!.Task, pair.Robot));
    }

    public string Plan(PlanRequest request)
    {
        var robots = request.Robots.Select(
            robot => new RobotLine(robot.At.X, robot.At.Y, robot.Loaded, robot.Held, robot.Goal, robot.Heading));
        var question = new { T = request.Step, Robots = robots, request.Lifted, request.Placed, request.Closed };
        return Ask<PlanAnswer>(question, """{"moves":"E.N"}""").Moves;
    }

    private TAnswer Ask<TAnswer>(object question, string example)
    {
        string line = program.Ask(JsonSerializer.SerializeToUtf8Bytes(question, _json));
        try
        {
            return JsonSerializer.Deserialize<TAnswer>(line, _json) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new PolicyException($"it answered '{Quote.Shorten(line.Trim())}', which is not JSON of the form {example}. "
                + "Anything else that it prints must go to standard error");
        }
    }

    private sealed record RobotLine(
        int X, int Y, bool Loaded, bool Held, Cell? Goal,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] char? Heading);

    private sealed record DispatchAnswer(Pair?[] Assign);

    private sealed record Pair(string Task, int Robot);

    private sealed record PlanAnswer(string Moves);
}
