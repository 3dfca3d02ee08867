namespace Aisleway.Formats.DataSheets;

/// <summary>Something that a data sheet says of a robot.</summary>
/// <param name="Column">Our name for it.</param>
/// <param name="Unit">That in which we keep it, and in which a bare number is read.</param>
/// <param name="Most">Of a bare number. A larger one is more likely in another unit.</param>
/// <param name="Examples">How to write it, for a message.</param>
/// <param name="Headings">What else sheets call it, in capitals and without the words that add nothing.</param>
internal sealed record Figure(string Column, Unit Unit, double Most, string Examples, string Headings)
{
    private const string InSeconds = "3 s", InHours = "1.5 h or 90 min", InMetres = "0.7 m or 700 mm";

    private static readonly Unit _metres = new(Dimension.Length, 1), _seconds = new(Dimension.Time, 1);
    private static readonly Unit _hours = new(Dimension.Time, Units.Hour), _rate = new(Dimension.Acceleration, 1);

    public static Figure Speed { get; } =
        new("speed", new(Dimension.Speed, 1), 20, "1.5 m/s or 5.4 km/h", "SPEED VELOCITY VMAX GESCHWINDIGKEIT VITESSE");

    public static Figure Acceleration { get; } =
        new("acceleration", _rate, 20, "0.8 m/s²", "ACCELERATION ACCEL ACC BESCHLEUNIGUNG");

    public static Figure Braking { get; } =
        new("braking", _rate, 20, "0.8 m/s²", "BRAKING BRAKE DECELERATION DECEL BRAKINGDECELERATION VERZÖGERUNG");

    public static Figure TurnRate { get; } = new(
        "turn_rate", new(Dimension.TurnRate, 1), double.MaxValue, "60 °/s, 1 rad/s or 1.5 s/90°",
        "TURN TURNRATE TURNSPEED TURNTIME QUARTERTURN QUARTERTURNTIME TURNVELOCITY ANGULARSPEED ANGULARVELOCITY YAWRATE "
        + "DREHGESCHWINDIGKEIT");

    public static Figure LiftTime { get; } =
        new("lift_time", _seconds, 600, InSeconds, "LIFTTIME LIFT LIFTDROPTIME LIFTLOWERTIME JACKINGTIME HUBZEIT");

    public static Figure FaceTime { get; } = new(
        "face_time", _seconds, 600, InSeconds, "FACETIME FACETURNTIME FACECHANGETIME SHELFTURNTIME RACKTURNTIME PODTURNTIME");

    public static Figure Radius { get; } = new("radius", _metres, 10, InMetres, "RADIUS SWINGRADIUS");

    public static Figure Diameter { get; } =
        new("diameter", _metres, 10, InMetres, "DIAMETER TURNDIAMETER SWINGDIAMETER DURCHMESSER");

    public static Figure Length { get; } = new("length", _metres, 10, InMetres, "LENGTH LÄNGE");

    public static Figure Width { get; } = new("width", _metres, 10, InMetres, "WIDTH BREITE");

    /// <summary>Length and width in one value.</summary>
    public static Figure Size { get; } =
        new("size", _metres, 10, "950 x 750 mm", "SIZE DIMENSIONS DIMENSION FOOTPRINT LENGTHWIDTH LENGTHWIDTHHEIGHT ABMESSUNGEN");

    public static Figure RunHours { get; } = new(
        "run_hours", _hours, 24, InHours,
        "RUN RUNTIME BATTERY BATTERYLIFE BATTERYRUNTIME BATTERYDURATION BATTERYENDURANCE ENDURANCE AUTONOMY OPERATING "
        + "OPERATINGTIME OPERATIONTIME WORKING WORKINGTIME LAUFZEIT AKKULAUFZEIT AUTONOMIE");

    public static Figure StandbyHours { get; } = new("standby_hours", _hours, 200, InHours, "STANDBY STANDBYTIME IDLE IDLETIME");

    public static Figure ChargeHours { get; } = new(
        "charge_hours", _hours, 4, InHours,
        "CHARGE CHARGETIME CHARGEDURATION FULLCHARGE FULLCHARGETIME TIMEFULLCHARGE BATTERYCHARGETIME LADEZEIT");

    public static Figure Price { get; } =
        new("price", new(Dimension.Money, 1), double.MaxValue, "32000", "PRICE COST UNITPRICE UNITCOST LISTPRICE PREIS PRIX");

    public static Figure[] All { get; } =
    [
        Speed, Acceleration, Braking, TurnRate, LiftTime, FaceTime, Radius, Diameter, Length, Width, Size, RunHours, StandbyHours,
        ChargeHours, Price,
    ];

    public string[] Keys { get; } = Headings.Split(' ');

    public bool DiffersUnderLoad => Unit.Dimension is Dimension.Speed or Dimension.Acceleration or Dimension.TurnRate;

    public bool MayBeZero => Unit == _seconds || this == Price;

    public string NameWhen(bool isLoaded) => isLoaded && DiffersUnderLoad ? $"loaded_{Column}" : Column;

    /// <summary>A turn may be given by the time that it takes.</summary>
    public bool Takes(Unit unit) => unit.Dimension == Unit.Dimension || (this == TurnRate && unit.Dimension == Dimension.Time);
}
