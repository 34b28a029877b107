package io.muster.bench.drill;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * One endpoint under load. It changes, then asks until a validator has judged it, and keeps its own record of every
 * answer. Read that record only after {@link #finish}.
 */
abstract class Client {
    private static final int RETRY_MILLIS = 300;
    private static final int LONGEST_PAUSE_MILLIS = 2000;

    /** The key names the assessment as its verdict does. */
    record Answer(String key, boolean healthy, boolean admitted) {}

    /** From a change until it was dealt with, by {@link System#nanoTime}. */
    record Wait(long from, long to) {}

    final SplittableRandom random;
    final List<Answer> answers = new ArrayList<>();
    final List<Wait> waits = new ArrayList<>();
    /** Attempts that no validator judged, and on which the endpoint was not let in. */
    int refusals;

    private final Thread thread = new Thread(this::run, "client");
    private volatile boolean finishing;
    private volatile long judgedAt = System.nanoTime();

    Client(long seed) {
        random = new SplittableRandom(seed);
        thread.setDaemon(true);
    }

    abstract void change();

    /** Returns false, or throws, when no validator judged the endpoint. */
    abstract boolean attempt(List<Answer> record) throws Exception;

    final void start() {
        thread.start();
    }

    final boolean wasJudgedSince(long time) {
        return judgedAt > time;
    }

    /** It ends once its last change has been judged. */
    final void finish() {
        finishing = true;
    }

    final boolean isRunning() {
        return thread.isAlive();
    }

    private void run() {
        try {
            while (true) {
                long from = System.nanoTime();
                while (!tryOnce()) {
                    refusals++;
                    Thread.sleep(RETRY_MILLIS);
                }
                waits.add(new Wait(from, System.nanoTime()));
                judgedAt = System.nanoTime();
                Thread.sleep(random.nextInt(LONGEST_PAUSE_MILLIS));
                if (finishing) {
                    return;
                }
                change();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean tryOnce() throws InterruptedException {
        try {
            return attempt(answers);
        } catch (InterruptedException e) {
            throw e;
        } catch (Exception outage) {
            return false;
        }
    }
}
