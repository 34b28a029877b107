package io.muster.agent.health;

import java.io.IOException;

/** Finds out one thing about the machine. */
interface Probe<T> {
    T run() throws IOException;
}
