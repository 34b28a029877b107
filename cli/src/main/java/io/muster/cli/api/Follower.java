package io.muster.cli.api;

import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.cli.terminal.Terminal;
import java.time.Duration;

/** Repeats a step that follows a feed, and rides out a restart of Muster once the feed has been reached. */
public final class Follower {
    private static final Duration RETRY = Duration.ofSeconds(1);

    private final Terminal terminal;
    private boolean reached;
    private boolean lost;

    /** One read of a feed. It calls {@link #reached()} when the server has answered. */
    public interface Step {
        /** Returns false when the feed has been followed far enough. */
        boolean next() throws InterruptedException;
    }

    public Follower(Terminal terminal) {
        this.terminal = terminal;
    }

    public void reached() {
        if (lost) {
            terminal.remark("Connected again.");
        }
        reached = true;
        lost = false;
    }

    public void follow(Step step) throws InterruptedException {
        boolean more = true;
        while (more) {
            try {
                more = step.next();
            } catch (Failure failure) {
                if (!reached || failure.exit() != Exit.UNAVAILABLE) {
                    throw failure;
                }
                if (!lost) {
                    terminal.remark(failure.getMessage() + " Trying again, to go on from here.");
                }
                lost = true;
                Thread.sleep(RETRY.toMillis());
            }
        }
    }
}
