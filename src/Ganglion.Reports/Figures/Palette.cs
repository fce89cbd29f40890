namespace Ganglion.Reports.Figures;

/// <summary>Colours that colour-blind readers can tell apart: Okabe and Ito's, then some of Paul Tol's muted set.</summary>
internal static class Palette
{
    public static readonly Color Blue = new(0x00, 0x72, 0xB2);
    public static readonly Color Vermilion = new(0xD5, 0x5E, 0x00);
    public static readonly Color Green = new(0x00, 0x9E, 0x73);
    public static readonly Color Purple = new(0xCC, 0x79, 0xA7);
    public static readonly Color Orange = new(0xE6, 0x9F, 0x00);
    public static readonly Color Sky = new(0x56, 0xB4, 0xE9);
    public static readonly Color Ink = new(0x1C, 0x24, 0x30);
    public static readonly Color Grey = new(0x8A, 0x93, 0x9E);
    public static readonly Color LightGrey = new(0xDD, 0xE2, 0xE8);
    public static readonly Color White = new(0xFF, 0xFF, 0xFF);

    private static readonly Color[] Cycle =
    [
        Blue, Vermilion, Green, Purple, Orange, Sky,
        new(0x33, 0x22, 0x88), new(0x99, 0x99, 0x33), new(0x88, 0x22, 0x55), new(0x44, 0xAA, 0x99),
    ];

    /// <summary>The 256 colours of viridis, by van der Walt and Smith (CC0), as RRGGBB.</summary>
    private static readonly byte[] Viridis = Convert.FromHexString("""
        44015444025544035745055845065A45085B46095C460B5E460C5F460E61470F6247116347126547146647156747166947186A48196B481A6C481C6E
        481D6F481E70482071482172482273482374472575472676472777472878472A79472B7A472C7B462D7C462F7C46307D46317E45327F45347F453580
        453681443781443982433A83433B83433C84423D84423E854240854141864142864043874044873F45873F47883E48883E49893D4A893D4B893D4C89
        3C4D8A3C4E8A3B508A3B518A3A528B3A538B39548B39558B38568B38578C37588C37598C365A8C365B8C355C8C355D8C345E8D345F8D33608D33618D
        32628D32638D31648D31658D31668D30678D30688D2F698D2F6A8D2E6B8E2E6C8E2E6D8E2D6E8E2D6F8E2C708E2C718E2C728E2B738E2B748E2A758E
        2A768E2A778E29788E29798E287A8E287A8E287B8E277C8E277D8E277E8E267F8E26808E26818E25828E25838D24848D24858D24868D23878D23888D
        23898D22898D228A8D228B8D218C8D218D8C218E8C208F8C20908C20918C1F928C1F938B1F948B1F958B1F968B1E978A1E988A1E998A1E998A1E9A89
        1E9B891E9C891E9D881E9E881E9F881EA0871FA1871FA2861FA38620A48520A58521A68521A78422A78423A88323A98224AA8225AB8126AC8127AD80
        28AE7F29AF7F2AB07E2BB17D2CB17D2EB27C2FB37B30B47A32B57A33B67935B77836B87738B97639B9763BBA753DBB743EBC7340BD7242BE7144BE70
        45BF6F47C06E49C16D4BC26C4DC26B4FC36951C46853C56755C66657C66559C7645BC8625EC96160C96062CA5F64CB5D67CC5C69CC5B6BCD596DCE58
        70CE5672CF5574D05477D05279D1517CD24F7ED24E81D34C83D34B86D44988D5478BD5468DD64490D64392D74195D73F97D83E9AD83C9DD93A9FD938
        A2DA37A5DA35A7DB33AADB32ADDC30AFDC2EB2DD2CB5DD2BB7DD29BADE27BDDE26BFDF24C2DF22C5DF21C7E01FCAE01ECDE01DCFE11CD2E11BD4E11A
        D7E219DAE218DCE218DFE318E1E318E4E318E7E419E9E419ECE41AEEE51BF1E51CF3E51EF6E61FF8E621FAE622FDE724
        """.ReplaceLineEndings(""));

    /// <summary>The colour of a cell, a rhythm or any other series, by its index.</summary>
    public static Color Series(int index) => Cycle[index % Cycle.Length];

    /// <summary>The colour of a magnitude from 0 to 1.</summary>
    public static Color Ramp(double fraction)
    {
        int red = 3 * (int)(255 * Math.Clamp(fraction, 0, 1));
        return new(Viridis[red], Viridis[red + 1], Viridis[red + 2]);
    }

    /// <summary>An opaque pale form of a colour, for backgrounds; a strength of 1 is the colour itself.</summary>
    public static Color Tint(this Color colour, double strength = 0.25) => White.MixedWith(colour, strength);
}
