/** Elapsed time, and that of the processor. */

/** Asking the system takes microseconds, and some programs time every step. */
const MS_BETWEEN_READINGS = 1;

const reading = { takenAt: -Infinity, seconds: 0, latest: 0 };

export function now(): number {
  return process.uptime() * 1000;
}

/** Between readings, the process is taken to be running. */
export function cpuTime(): number {
  const time = now();
  if (time - reading.takenAt > MS_BETWEEN_READINGS) {
    const { user, system } = process.cpuUsage();
    reading.takenAt = time;
    reading.seconds = (user + system) / 1e6;
  }
  const estimate = reading.seconds + (time - reading.takenAt) / 1000;
  return (reading.latest = Math.max(reading.latest, estimate));
}
