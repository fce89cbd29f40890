using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace Ganglion.Checks.Jobs;

/// <summary>A one-node Slurm of its own on loopback, with its own key, sockets and ports, all in a scratch folder.</summary>
public sealed class Cluster : IDisposable
{
    public const int ArrayLimit = 3, Cores = 4;
    private readonly Scratch folder = new();
    private readonly List<Process> daemons = [];

    public Cluster()
    {
        Variables = new() { ["SLURM_CONF"] = folder["slurm.conf"] };
        try
        {
            Start();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>What points Slurm's commands at this cluster.</summary>
    public Dictionary<string, string> Variables { get; }

    public string Command(string program, params string[] arguments) =>
        Programs.Succeed(program, arguments, environment: Variables, seconds: 60);

    public void WaitUntilIdle() => WaitFor("an empty queue", () => Command("squeue", "--noheader").Length == 0);

    public void Dispose()
    {
        // Tasks are not children of the daemons, so a failed check would otherwise leave them running.
        if (daemons is [_, { HasExited: false }, _])
        {
            Programs.Run("scancel", ["--signal=KILL", "--full", "--user", Environment.UserName], environment: Variables);
        }
        foreach (var daemon in Enumerable.Reverse(daemons))
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit();
            daemon.Dispose();
        }
        folder.Dispose();
    }

    /// <summary>Two ports that are free now, and different from each other.</summary>
    private static (int, int) FreePorts()
    {
        using TcpListener first = new(IPAddress.Loopback, 0), second = new(IPAddress.Loopback, 0);
        first.Start();
        second.Start();
        return (((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port);
    }

    private void Start()
    {
        // Munge wants its socket in a folder that everyone can enter, and its key readable by no one else.
        Programs.Succeed("chmod", ["755", folder.Path]);
        Programs.Succeed("/usr/sbin/mungekey", ["--create", "--keyfile", folder["munge.key"]]);
        Directory.CreateDirectory(folder["state"]);
        Directory.CreateDirectory(folder["spool"]);
        // No cgroup is used. Before version 24 that cannot be said, but the older plugin asks nothing of the machine.
        bool isRecent = int.Parse(Regex.Match(Programs.Succeed("/usr/sbin/slurmd", ["-V"]), "[0-9]+").Value) >= 24;
        folder.Write("cgroup.conf", $"CgroupPlugin={(isRecent ? "disabled" : "cgroup/v1")}\n");
        folder.Write("slurm.conf", Configuration());

        Launch("munged", "--foreground", "--socket", folder["munge.socket"], "--key-file", folder["munge.key"],
            "--pid-file", folder["munge.pid"], "--seed-file", folder["munge.seed"]);
        WaitFor("munge", () => Programs.Run("munge", ["--no-input", "--socket", folder["munge.socket"]]).ExitCode == 0);
        Launch("slurmctld", "-D");
        Launch("slurmd", "-D", "-N", "node");
        WaitFor("an idle node",
            () => Programs.Run("sinfo", ["--noheader", "--format=%t"], environment: Variables).Output.Trim() == "idle");
    }

    private string Configuration()
    {
        var (controller, node) = FreePorts();
        return $"""
            ClusterName=ganglion
            SlurmctldHost=localhost(127.0.0.1)
            SlurmctldPort={controller}
            SlurmdPort={node}
            CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
            SlurmUser={Environment.UserName}
            SlurmdUser={Environment.UserName}
            AuthType=auth/munge
            AuthInfo=socket={folder["munge.socket"]}
            StateSaveLocation={folder["state"]}
            SlurmdSpoolDir={folder["spool"]}
            SlurmctldPidFile={folder["slurmctld.pid"]}
            SlurmdPidFile={folder["slurmd.pid"]}
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            MailProg=/bin/true
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SlurmdParameters=config_overrides
            SchedulerParameters=sched_interval=1,batch_sched_delay=0
            MessageTimeout=30
            ReturnToService=2
            MaxArraySize={ArrayLimit}
            NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs={Cores} State=UNKNOWN
            PartitionName=closed Nodes=node Default=YES State=DOWN
            PartitionName=open Nodes=node State=UP

            """;
    }

    private void Launch(string daemon, params string[] arguments)
    {
        // Slurm listens where the machine's name points. If that is elsewhere, the daemons get a name of their own.
        bool isLocal = Programs.Run("getent", ["ahostsv4", Dns.GetHostName()]).Output.StartsWith("127.0.0.1 ");
        string[] renaming = isLocal ? [] : ["unshare", "--uts", "/bin/sh", "-c", "hostname localhost && exec \"$@\"", "sh"];
        string[] logged = ["-c", "exec \"$@\" > \"$0\" 2>&1", folder[daemon + ".log"]];
        daemons.Add(
            Programs.Start("/bin/sh", [.. logged, .. renaming, "/usr/sbin/" + daemon, .. arguments], folder.Path, Variables));
    }

    private void WaitFor(string what, Func<bool> isReady)
    {
        for (var clock = Stopwatch.StartNew(); !isReady(); Thread.Sleep(200))
        {
            if (clock.Elapsed < TimeSpan.FromMinutes(3) && !daemons.Exists(daemon => daemon.HasExited)) continue;
            string logs = string.Concat(Directory.GetFiles(folder.Path, "*.log").Select(File.ReadAllText));
            Assert.Fail($"Gave up waiting for {what}.\n{logs}");
        }
    }
}
