"""`step_clock.py FILE COMMAND...` runs our program, and writes its steps' CPU time and its whole to FILE.

The program says where it writes just before its first step, and reports 100% just after its last. Linux
stops it each time that it prints, so its clock is read at exactly those points, however busy the machine is.
"""

import fcntl
import os
import signal
import sys
import time

FIRST, LAST = b"Writing to ", b"100%"


def spawn(command: list[str]) -> tuple[int, int]:
    """The process, and a pipe from its standard error that stops it at each write."""
    source, sink = os.pipe()
    if process := os.fork():
        os.close(sink)
        return process, source
    fcntl.fcntl(source, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(source, fcntl.F_SETSIG, signal.SIGSTOP)
    fcntl.fcntl(source, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)
    os.dup2(sink, 2)
    os.execv(command[0], command)


def cpu_seconds(process: int) -> float:
    return time.clock_gettime(~process << 3 | 2)  # the clock that clock_getcpuclockid gives


def waiting_in(pipe: int) -> bytes:
    try:
        return os.read(pipe, 1 << 16)
    except BlockingIOError:
        return b""


def main() -> int:
    process, pipe = spawn(sys.argv[2:])
    said = b""
    readings: dict[bytes, float] = {}
    while True:
        _, status, usage = os.wait4(process, os.WUNTRACED)
        said += waiting_in(pipe)
        if not os.WIFSTOPPED(status):
            break
        readings = {mark: cpu_seconds(process) for mark in (FIRST, LAST) if mark in said} | readings
        os.kill(process, signal.SIGCONT)
    sys.stderr.buffer.write(said)
    if status == 0 and readings.keys() != {FIRST, LAST}:
        sys.exit("the program did not mark its first and last steps")
    if status == 0:
        with open(sys.argv[1], "w", encoding="utf-8") as file:
            print(readings[LAST] - readings[FIRST], usage.ru_utime + usage.ru_stime, file=file)
    return os.waitstatus_to_exitcode(status)


if __name__ == "__main__":
    sys.exit(main())
