using System.Runtime.InteropServices;
using Ganglion.Cli;

using var interruption = new CancellationTokenSource();
int? signalStatus = null;
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, context => Stop(context, ExitStatus.Interrupted));
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, context => Stop(context, ExitStatus.Terminated));
int status = Application.Run(args, Terminal.OfProcess(), interruption.Token);
return status == ExitStatus.Interrupted ? signalStatus ?? status : status;

// The first signal asks the job to stop and tidy up. A second one, or a job that does not listen, ends the process.
void Stop(PosixSignalContext context, int exitStatus)
{
    context.Cancel = signalStatus is null;
    signalStatus = exitStatus;
    interruption.Cancel();
    const int SecondsToTidyUp = 3;
    Task.Delay(TimeSpan.FromSeconds(SecondsToTidyUp)).ContinueWith(_ => Environment.Exit(exitStatus), TaskScheduler.Default);
}
