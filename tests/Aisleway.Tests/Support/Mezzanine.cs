namespace Aisleway.Tests;

/// <summary>A hall on two levels, with a mixed fleet of which one type has a battery, and stock on two faces upstairs.</summary>
internal static class Mezzanine
{
    public const string Flags = "hall.layout --robot-types types.csv --robots robots.csv --stock stock.csv --cell-size 1.1x1.35 "
        + "--line-time 2 --put-time 1 --elevator-time 4";

    public const string Layout = """
        ........
        .SS...E.
        ........
        C..P....
        ---
        ........
        .SS...E.
        ........
        ........
        """;

    public static void AddMezzanine(this Workspace workspace)
    {
        File.WriteAllText(workspace.PathOf("hall.layout"), Layout);
        File.WriteAllText(
            workspace.PathOf("types.csv"),
            "type,speed,loaded_speed,face_time,run_hours,charge_hours\nfast,2,1.5,3,2,1\n<i>slow,1,0.8,4,,\n");
        File.WriteAllText(workspace.PathOf("robots.csv"), "id,x,y,level,type,charge\nf,0,0,0,fast,0.8\ns,4,3,1,<i>slow,\n");
        File.WriteAllText(
            workspace.PathOf("stock.csv"),
            "x,y,level,face,sku,units\n1,1,1,B,pen,5\n1,1,1,C,pen,1\n1,1,1,B,cap,4\n1,1,0,A,mug,9\n");
    }
}
