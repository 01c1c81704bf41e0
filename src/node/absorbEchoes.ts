import { promisesSettled, realTime } from '../clock/realTime.js';

/** Long enough for a parent to pass a signal on, and over by the time that a second has passed. */
const ECHO_TIME = 800;

const absorbing = new Set<NodeJS.Signals>();

/**
 * Keeps a listener on the signal for a moment, because one request to stop often arrives twice. Ctrl-C reaches both npm and
 * its script, and npm passes it on. A library such as signal-exit raises the signal again if it finds no other listener.
 *
 *     signals:   --INT-INT------------INT
 *     listener:  --^---------!
 *     process:   --drains-------------killed
 */
export function absorbEchoes(name: NodeJS.Signals): void {
  if (absorbing.has(name)) return;
  absorbing.add(name);
  const stopListening = listenTo(name);
  const end = (): void => {
    absorbing.delete(name);
    stopListening();
  };
  // If the event loop was blocked, the timer fires while an echo still waits to be delivered. One more turn delivers it.
  const timer = realTime.setTimer(() => void promisesSettled().then(end), ECHO_TIME);
  (timer as Partial<NodeJS.Timeout>).unref?.();
}

/** Adds a listener that does nothing, and returns what removes it. */
export function listenTo(name: NodeJS.Signals): () => void {
  const ignore = (): void => undefined;
  process.on(name, ignore);
  return () => process.off(name, ignore);
}
