using Aisleway.Model;

namespace Aisleway.Dispatch.Orders;

/// <summary>A shelf that may be called soon, and the steps by which it is a worse choice than the best.</summary>
internal readonly record struct Prospect(Shelf Shelf, float Regret);

/// <summary>Decides which orders go to which station, and which shelves come for them. It sees only its view.</summary>
internal interface IOrderPolicy
{
    IReadOnlyList<Prospect> NextShelves => [];

    /// <summary>Calls shelves for the robots that are spare.</summary>
    void CallShelves(IOrderDecisions decisions);

    /// <summary>Adds what has become possible since a visit was called, just before its work begins.</summary>
    void TopUp(Demand visit, IOrderDecisions decisions);

    /// <summary>May call a shelf to a further station, as it reaches its last stop.</summary>
    void Extend(Trip trip, IOrderDecisions decisions);
}

/// <summary>Takes the decisions on orders and receipts. Each shows in the view at once.</summary>
internal interface IOrderDecisions
{
    /// <summary>Asks for a shelf at a station. A visit that is promised nothing is dropped.</summary>
    Demand Call(Shelf shelf, int station);

    /// <summary>Gives an order of the window its station.</summary>
    void Assign(TrackedOrder order, int station);

    /// <summary>Has a visit bring as much of a line as a bin of its shelf can. The order must be assigned to its station.</summary>
    void Promise(Demand visit, TrackedLine line, Bin bin);

    void Promise(Demand visit, TrackedReceipt receipt, int units);
}
