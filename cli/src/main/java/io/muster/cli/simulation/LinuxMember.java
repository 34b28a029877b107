package io.muster.cli.simulation;

import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.session.ClientEvent;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A machine on PT-TLS. It stays connected and pushes its changes, or connects each time that it has some. */
final class LinuxMember implements Member {
    private static final int TIMEOUT_SECONDS = 60;

    private final Supplier<Enrollments.Enrolled> enrollment;
    private final Distribution distribution;
    private final Machine machine;
    private final RandomGenerator random;
    private final boolean staysConnected;
    private Enrollments.@Nullable Enrolled enrolled;
    private volatile @Nullable SimulatedEndpoint connection;

    LinuxMember(
            Supplier<Enrollments.Enrolled> enrollment,
            Distribution distribution,
            Machine machine,
            RandomGenerator random,
            boolean staysConnected) {
        this.enrollment = enrollment;
        this.distribution = distribution;
        this.machine = machine;
        this.random = random;
        this.staysConnected = staysConnected;
    }

    @Override
    public synchronized boolean join() throws IOException, InterruptedException {
        Enrollments.Enrolled login = Objects.requireNonNullElseGet(enrolled, enrollment);
        enrolled = login;
        SimulatedEndpoint endpoint = connection;
        if (endpoint == null || !endpoint.isOpen()) {
            endpoint = SimulatedEndpoint.connect(login.gateway(), login.name(), login.password(), machine);
            connection = endpoint;
        }
        boolean keep = false;
        try {
            ClientEvent.Result result = endpoint.assess().get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
            keep = staysConnected;
            return result.result() == AssessmentResult.COMPLIANT;
        } catch (ExecutionException e) {
            throw new IOException(null, e.getCause());
        } catch (TimeoutException e) {
            throw new IOException("no result within " + TIMEOUT_SECONDS + " seconds", e);
        } finally {
            if (!keep) {
                close();
            }
        }
    }

    @Override
    public synchronized void change() throws IOException, InterruptedException {
        distribution.change(machine, random);
        join();
    }

    @Override
    public void close() {
        SimulatedEndpoint endpoint = connection;
        connection = null;
        if (endpoint != null) {
            endpoint.close();
        }
    }
}
