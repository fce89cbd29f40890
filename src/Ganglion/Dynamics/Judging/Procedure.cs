using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Ganglion.Dynamics;

/// <summary>
/// The result of an async method that waits for a lane. It goes on within the solver's call that ends its wait, with no
/// scheduler, so a series of experiments reads as plain code while the other lanes keep stepping beside it.
/// </summary>
[AsyncMethodBuilder(typeof(Procedure<>))]
[SuppressMessage("Performance", "CA1822", Justification = "The compiler calls a builder's methods on an instance.")]
internal sealed class Procedure<T> : ICriticalNotifyCompletion
{
    private T result = default!;
    private Action? next;

    public bool IsCompleted { get; private set; }

    public Procedure<T> Task => this;

    public static Procedure<T> Create() => new();

    public Procedure<T> GetAwaiter() => this;

    public T GetResult() => result;

    public void OnCompleted(Action continuation) => next = continuation;

    public void UnsafeOnCompleted(Action continuation) => next = continuation;

    public void SetResult(T value)
    {
        (result, IsCompleted) = (value, true);
        next?.Invoke();
    }

    public void SetException(Exception exception) => ExceptionDispatchInfo.Throw(exception);

    public void Start<TMachine>(ref TMachine machine)
        where TMachine : IAsyncStateMachine => machine.MoveNext();

    public void SetStateMachine(IAsyncStateMachine machine) => ArgumentNullException.ThrowIfNull(machine);

    public void AwaitOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : INotifyCompletion where TMachine : IAsyncStateMachine =>
        awaiter.OnCompleted(((IAsyncStateMachine)machine).MoveNext);

    public void AwaitUnsafeOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : INotifyCompletion where TMachine : IAsyncStateMachine => AwaitOnCompleted(ref awaiter, ref machine);
}
