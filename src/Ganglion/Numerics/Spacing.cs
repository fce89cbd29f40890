namespace Ganglion.Numerics;

/// <summary>The way from one value to another, in equal steps or in equal ratios.</summary>
internal readonly record struct Spacing(double From, double To, bool IsLogarithmic)
{
    /// <summary>False for a logarithmic range that reaches zero.</summary>
    public bool IsValid => !IsLogarithmic || Math.Sign(From) * Math.Sign(To) > 0;

    public double At(double share) => IsLogarithmic ? From * Math.Pow(To / From, share) : From + share * (To - From);

    public double ShareOf(double value) =>
        IsLogarithmic ? Math.Log(value / From) / Math.Log(To / From) : (value - From) / (To - From);

    /// <summary>The change of the value with the share.</summary>
    public double SlopeAt(double value) => IsLogarithmic ? value * Math.Log(To / From) : To - From;
}
