// Ctrl-C, `kill` and a closed terminal ask the run to stop after its step, so that it can write a checkpoint.
//
// A signal handler cannot do this, because METIS replaces the handler of SIGTERM with its own while it orders
// a matrix. So every thread blocks these signals, and one thread waits for them.
#pragma once

namespace sessile {

/// Blocks the signals in this thread and in all that it starts. It is safe to call before `main`.
void block_signals();

/// Starts the thread that waits. Until `catch_signals`, a signal ends the program as it would any other.
void watch_signals();

/// From now on a signal is only noted, however often it comes. Only a second Ctrl-C, at least a second after
/// the first, ends the program at once.
void catch_signals();

/// The first signal that came; 0 if none did.
int interrupted();

}  // namespace sessile
