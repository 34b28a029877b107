package io.muster.local;

import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Locale;

/** Says when the services are ready, where they listen, how this machine fares and what to try next. */
final class Welcome implements Runnable {
    private static final long POLL_MILLIS = 200;
    private static final int POLLS_BETWEEN_NOTICES = 150;

    private final DataDirectory data;
    private final Listeners listeners;
    private final boolean assess;
    /** The launcher, as the user called it. */
    private final String muster = System.getProperty("muster.command", "muster");

    Welcome(DataDirectory data, Listeners listeners, boolean assess) {
        this.data = data;
        this.listeners = listeners;
        this.assess = assess;
    }

    @Override
    public void run() {
        try {
            LocalApi api = new LocalApi(listeners.url(), data.secret("admin.token"));
            awaitReady(api);
            data.announce(listeners);
            printReady(api);
            if (assess) {
                new SelfAssessment(data, listeners, api).run();
            }
            printNextSteps();
        } catch (IOException e) {
            System.err.println("muster: " + e.getMessage());
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }

    private void awaitReady(LocalApi api) throws InterruptedException {
        for (int polls = 1; !api.isReady(); polls++) {
            if (polls % POLLS_BETWEEN_NOTICES == 0) {
                System.out.println("Still starting. " + listeners.url() + "/q/health says what is not ready.");
            }
            Thread.sleep(POLL_MILLIS);
        }
    }

    private void printReady(LocalApi api) throws InterruptedException {
        System.out.printf(
                Locale.ROOT,
                """

                Muster is ready after %.1f s
                  Console  %s
                  API      %s/api/v1 (token in admin.token)
                  PT-TLS   %s (trust ca.pem)
                  RADIUS   %s (secret in radius.secret)
                  Kafka    %s
                  Files    %s (log in muster.log)

                """,
                ManagementFactory.getRuntimeMXBean().getUptime() / 1000.0,
                signInLink(api),
                listeners.url(),
                listeners.advertisedPtTlsAddress(),
                listeners.radiusAddress(),
                listeners.kafkaAddress(),
                data.root());
    }

    private String signInLink(LocalApi api) throws InterruptedException {
        try {
            return listeners.url()
                    + api.create("/sign-in-links", new JsonObject()).getString("path");
        } catch (IOException e) {
            return listeners.url() + " (sign in with the token; no link could be made: " + e.getMessage() + ")";
        }
    }

    private void printNextSteps() {
        System.out.print("""
                Try next, in another terminal:
                  muster endpoints                  every endpoint and its result
                  muster verdicts --follow          verdicts as they are made
                  muster simulate --endpoints 100   a simulated fleet to look at
                  muster --help                     all the rest
                Ctrl-C stops Muster, and it keeps its data.
                """.replace("  muster ", "  " + muster + " "));
    }
}
