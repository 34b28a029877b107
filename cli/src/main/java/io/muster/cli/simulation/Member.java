package io.muster.cli.simulation;

import java.io.IOException;

/** One endpoint of a simulated fleet. Calls block, and take turns. */
interface Member extends AutoCloseable {
    /** Enrolls it, if it needs that, and has it assessed. Returns whether it got full access. */
    boolean join() throws IOException, InterruptedException;

    /** Changes something on it, and has it assessed again. */
    void change() throws IOException, InterruptedException;

    @Override
    void close();
}
