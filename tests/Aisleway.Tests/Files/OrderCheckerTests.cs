using System.Text.Json.Nodes;
using Aisleway.Checking;
using Aisleway.Formats;

namespace Aisleway.Tests;

/// <summary>Version 2 traces: shared trips, orders and stock.</summary>
public sealed class OrderCheckerTests : Workspace
{
    private const string Open = "order:a:mug=2 open:a:2";
    private const string AtStation = Open + " lift EE.";
    private const string AtGoodsIn = "receipt:g:cap:3 lift E.";
    private const string TwoTasks = "add:s:0 add:t:0 lift EE. pick:s";

    private static TraceVerdict Check(string words, string header = "{}") =>
        new TraceReader(new(new StringReader(OrderScript.Write(words, header)), "t.jsonl")).Check();

    [Theory]
    [InlineData(AtStation + ".... take:a:mug:2 WW drop", 1, 2)]
    [InlineData(AtStation + ".. take:a:mug:1", 0, 1)]
    [InlineData(AtStation + ".... take:a:mug:2 order:b:pen=1 open:b:2 .. take:b:pen:1", 2, 3)]
    [InlineData(AtStation + ".. take:a:mug:1 cancelOrder:a order:b:pen=1 open:b:2", 0, 1)]
    [InlineData(AtStation + ".. take:a:mug:1 shortage:a:mug:1 order:b:pen=1 open:b:2", 0, 1)]
    [InlineData(Open + " shortage:a:mug:2 order:b:pen=1 open:b:2", 0, 0)]
    [InlineData("order:a:mug=1 order:b:mug=1 cancelOrder:a order:c:mug=1 shortage:b:mug:1 order:d:mug=1", 0, 0)]
    [InlineData("order:a:hat=1 open:a:2 lift count:0:hat:9 EE... take:a:hat:1", 1, 1)]
    [InlineData("count:0:mug:2 " + AtGoodsIn + "...... stow:g:3", 0, 0)]
    [InlineData("fetch:0 unassign fetch:0 lift arrive novel:z drop", 0, 0)]
    public void AcceptsLegalTraces(string words, int ordersDone, int unitsPicked)
    {
        var verdict = Check(words);
        Assert.Equal((null, ordersDone, unitsPicked), (verdict.BrokenRule, verdict.OrdersDone, verdict.Work.UnitsPicked));
    }

    [Theory]
    [InlineData(TwoTasks + " . pick:t")]
    [InlineData(TwoTasks + " E. pick:t")]
    public void OneLiftServesSeveralTasks(string words)
    {
        var verdict = Check(words);
        Assert.Equal((null, 2, 1), (verdict.BrokenRule, verdict.TasksDone, verdict.Work.Lifts));
    }

    [Theory]
    [InlineData("order:a:mug=1 order:a:pen=1", "order 'a': the id is taken")]
    [InlineData("order:a", "needs an order, and lines")]
    [InlineData("order:a:mug=0", "needs an order, and lines")]
    [InlineData("order:a:mug=1.5", "needs an order, and lines")]
    [InlineData("order:a:mug=1 order:b:mug=1 order:c:mug=1", "the backlog of 2 is full")]
    [InlineData(Open + " order:b:mug=1 order:c:mug=1 cancelOrder:a order:d:mug=1", "the backlog of 2 is full")]
    [InlineData("open:a:2", "no such order")]
    [InlineData("order:a:mug=1 open:a:1", "(1, 0) is not a pick station")]
    [InlineData(Open + " open:a:3", "already open at (2, 0)")]
    [InlineData(Open + " order:b:pen=1 open:b:2", "no free slot")]
    [InlineData(Open + " shortage:a:mug:1 order:b:pen=1 open:b:2", "no free slot")]
    [InlineData(Open, "no 'orderSlots'", """{"orderSlots":null}""")]
    [InlineData(Open + " EE... take:a:mug:1", "carries no shelf")]
    [InlineData(Open + " lift E... take:a:mug:1", "(1, 0) is not a pick station")]
    [InlineData(AtStation + "E... take:a:mug:1", "not open at (3, 0)")]
    [InlineData("order:a:mug=1 lift EE... take:a:mug:1", "not open at (2, 0)")]
    [InlineData(AtStation + ". take:a:mug:1", "has not stood for the pick time and then its 2 steps")]
    [InlineData(AtStation + "... take:a:mug:2", "has not stood for the pick time and then its 4 steps")]
    [InlineData(AtStation + ".. take:a:mug:1 . take:a:mug:1", "has not stood for its 2 steps")]
    [InlineData("order:a:mug=1 lift EE... open:a:2 . take:a:mug:1", "before the order opened")]
    [InlineData(AtStation + ".. take:a:mug:0", "whole number above 0")]
    [InlineData(AtStation + ".. take:a:mug:0.5", "whole number above 0")]
    [InlineData(AtStation + "...... take:a:mug:3", "still wants 2 of 'mug', not 3")]
    [InlineData(AtStation + ".. take:a:pen:1", "still wants 0 of 'pen'")]
    [InlineData("order:a:pen=2 open:a:2 lift EE... take:a:pen:1 .. take:a:pen:1", "holds 0 of 'pen', not 1")]
    [InlineData(Open + " S lift EEN... take:a:mug:1", "the shelf (0, 1) holds 0 of 'mug'")]
    [InlineData(AtStation + ".... count:0:mug:1 take:a:mug:2", "holds 1 of 'mug', not 2")]
    [InlineData(AtStation + ".. fault take:a:mug:1", "is faulty")]
    [InlineData(AtStation + ".. cancelOrder:a take:a:mug:1", "done or cancelled")]
    [InlineData(AtStation + ".... shortage:a:mug:1 take:a:mug:2", "still wants 1 of 'mug'")]
    [InlineData(AtStation + ".... take:a:mug:2 cancelOrder:a", "done or cancelled")]
    [InlineData(Open + " shortage:a:mug:3", "still wants 2 of 'mug', not 3")]
    [InlineData("count:2:mug:1", "no shelf is named (2, 0)")]
    [InlineData("count:0:mug:-1", "whole number from 0")]
    [InlineData("receipt:g:cap:1 receipt:g:cap:1", "receipt 'g': the id is taken")]
    [InlineData("receipt:g:cap:0", "needs a receipt")]
    [InlineData(AtGoodsIn + ".. stow:h:1", "no such receipt")]
    [InlineData(AtGoodsIn + "E... stow:g:1", "(2, 0) is not a replenishment station")]
    [InlineData(AtGoodsIn + ". stow:g:1", "has not stood")]
    [InlineData("lift E... receipt:g:cap:1 . stow:g:1", "or the goods arrived")]
    [InlineData(AtGoodsIn + ".... stow:g:2 .... stow:g:2", "1 left to stow, not 2")]
    [InlineData(AtGoodsIn + "...... stow:g:3", "would hold 7 units; its capacity is 6")]
    [InlineData(TwoTasks + " pick:t", "has not stood")]
    [InlineData(TwoTasks + " . pick:s", "done or cancelled")]
    [InlineData("add:s:0 lift E. pick:s", "not the task's station")]
    [InlineData("lift lift", "is loaded")]
    [InlineData("lift ES drop", "not the shelf's own slot")]
    [InlineData("fault E", "while it is faulty")]
    [InlineData("close:1 E", "closed cell")]
    [InlineData("lift EE", "empty battery", """{"battery":{"capacity":3,"move":1,"loadedMove":2,"charge":10}}""")]
    public void NamesTheBrokenRuleAndItsLine(string words, string rule, string header = "{}")
    {
        var verdict = Check(words, header);
        int line = OrderScript.Write(words).Split('\n').Length;
        Assert.Contains(rule, verdict.BrokenRule);
        Assert.StartsWith($"step {line - 2}: ", verdict.BrokenRule);
        Assert.Equal(line, verdict.Line);
    }

    [Fact]
    public void StockMustBeOnAShelf() => Assert.Contains(
        "at (1, 1), where there is no shelf", Check("", """{"stock":[{"x":1,"y":1,"sku":"mug","units":1}]}""").BrokenRule);

    [Theory]
    [InlineData("""{"stock":{}}""", "'stock' must be a list")]
    [InlineData("""{"stock":[{"x":0,"y":0,"sku":"mug","units":-1}]}""", "needs x, y, sku and whole units")]
    [InlineData("""{"unitTime":"2"}""", "'unitTime' must be a number")]
    [InlineData("""{"backlog":1.5}""", "'backlog' must be a whole number")]
    public void RefusesABadHeader(string header, string cause) =>
        Assert.Matches($"line 1: .*{cause}", Assert.Throws<InputException>(() => Check("", header)).Message);

    [Fact]
    public void Version1KnowsNoOrders() => Assert.Null(Check("open:a:2 take:a:mug:1", """{"version":1,"stock":7}""").BrokenRule);

    [Fact]
    public void CountsLinesVisitsAndShortages()
    {
        var orders = Check(OrderScript.WholeRun).Work;
        Assert.Equal((2, 3, 2, 2), (orders.Orders, orders.LinesPicked, orders.Visits, orders.UnitsStowed));
        Assert.Equal([11], orders.OrderTimes);
        Assert.Equal([new("b", "pen", 2)], orders.Shortages);
    }

    [Fact]
    public void TheCommandPrintsTheFiguresOfOrders()
    {
        File.WriteAllText(PathOf("t"), OrderScript.Write(OrderScript.WholeRun));
        var figures = JsonNode.Parse(Aisleway("check t --json").Output)!;
        Assert.Equal((1, 4, 1), ((int)figures["ordersDone"]!, (int)figures["unitsPicked"]!, (int)figures["lifts"]!));
        Assert.Contains("Robots: 1. Orders done: 1 of 2. Units picked: 4. Units stowed: 2. Lifts: 1.", Aisleway("check t").Output);
    }
}
