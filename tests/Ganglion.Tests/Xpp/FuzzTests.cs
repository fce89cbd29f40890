using System.Text.RegularExpressions;
using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Xpp;

namespace Ganglion.Tests.Xpp;

public class FuzzTests
{
    private const string Everything = """
        # every construct
        par a=1, b=2 n=3
        number k=4
        !c=a*k
        wiener w
        f(x,y)=if(x>y)then(x^2)else(-y)+mod(t,b)
        table h % 9 -4 4 exp(-abs(t))*a
        table r % 9 0 8 flr(ran(3))
        special z=conv(even,3,1,h,u0)
        special m=fsparse(3,2,h,r,u0,u0,f)
        special e=findext(0,3,1,u0)
        special o=delmmult(3,3,h,r,u0)
        special l=gill(0,q{1-2})
        u[0..2]'=-u[j]+z([j])*m([j])+sum(0,n-1)of(shift(u0,i'))+w
        u[0..2](0)=[j]*normal(0,c)
        %[1..2]
        q[j]=h(u[j-1])+besselj([j],v)+e(v)+o(1)*l(0)
        %
        dv/dt=f(q1,q2)-delay(v,a)+del_shft(u0,b,1)\
          +poisson(a)
        v(0)=sin(t)
        init v=1
        global 1 {v-1} {v=0;b=b+1;arret=0}
        aux y=v&not(a)|lgamma(b)
        set one {a=2,v=3}
        only t,v
        @ total=10,dt=.1,meth=euler,delay=5,nout=2
        done
        """;

    private static readonly string[] Oddities =
        ["", "0", "-1", "1e308", "1e999", "99999999999", "\\\n", "\t", "\0", "\u2212", "\ud800", "..", "[j]", "(0)", "(t+1)",
            "#include x", "nan"];

    [Fact]
    public void Any_text_gives_a_usable_model_or_a_located_error()
    {
        string[] tokens = [.. Regex.Matches(Everything, @"\w+|\W").Select(match => match.Value)];
        var random = new Random(1);
        int rounds = int.Parse(Environment.GetEnvironmentVariable("GANGLION_FUZZ_ROUNDS") ?? "2000"), models = 0;
        for (int round = 0; round < rounds; round++)
        {
            var mutant = tokens.ToList();
            for (int edits = random.Next(4); edits >= 0; edits--)
            {
                string token = random.Next(3) == 0 ? Oddities[random.Next(Oddities.Length)] : tokens[random.Next(tokens.Length)];
                int at = random.Next(mutant.Count);
                mutant[at] = random.Next(3) == 0 ? mutant[at] + token : token;
            }
            string text = string.Concat(mutant);
            var error = Record.Exception(() => AssertUsable(text));
            Assert.True(error is null or InputException { Location: not null }, $"{error}\n{text}");
            if (error is null) models++;
        }
        Assert.InRange(models, rounds / 50, rounds * 9 / 10);
    }

    private static void AssertUsable(string text)
    {
        var model = XppReader.Read(text, "fuzz.ode", allowFiles: false);
        var equations = Equations.Of(model);
        string[] known = [Expr.TimeName, .. model.StateNames, .. model.Noises.Select(noise => noise.Name),
            .. model.Delays.Select(d => d.Name)];
        Assert.Subset(known.ToHashSet(),
            Graph.Symbols([.. equations.Rates, .. model.Outputs.Select(output => equations.Prepare(output.Value))]));
        Assert.Equal(model.States.Length, equations.InitialState().Length);
    }
}
