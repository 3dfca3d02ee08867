namespace Aisleway.Model;

/// <summary>A load that has a slot of its own, and holds stock.</summary>
internal sealed class Shelf(int name) : Load(name)
{
    /// <summary>The demands released for it so far.</summary>
    public int Uses { get; set; }

    /// <summary>The face that is towards a picker.</summary>
    public char Facing { get; set; } = Faces.First;

    public List<Bin> Bins { get; } = [];

    /// <summary>All that it holds.</summary>
    public long Units { get; set; }

    /// <summary>The units that visits are to put on it.</summary>
    public long UnitsExpected { get; set; }
}
