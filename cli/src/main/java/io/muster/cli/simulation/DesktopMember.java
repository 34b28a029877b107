package io.muster.cli.simulation;

import io.muster.cli.api.Api;
import io.muster.cli.api.Route;
import io.muster.protocol.Bytes;
import io.muster.protocol.soh.Soh;
import io.muster.protocol.soh.SystemAttribute.QuarantineState;
import java.util.random.RandomGenerator;

/** A desktop whose Statements of Health are relayed over HTTP. */
final class DesktopMember implements Member {
    private static final String OCTETS = "application/octet-stream";

    private final Api api;
    private final String name;
    private final RandomGenerator random;

    DesktopMember(Api api, String name, RandomGenerator random) {
        this.api = api;
        this.name = name;
        this.random = random;
    }

    @Override
    public synchronized boolean join() {
        Bytes statement = Desktop.draw(random).statement(name);
        byte[] response = api.bytes("POST", Route.of("soh"), Api.Body.of(OCTETS, statement.toArray()));
        return Soh.decode(Bytes.wrap(response))
                .system()
                .find(QuarantineState.class)
                .filter(verdict -> verdict.state() == QuarantineState.NOT_RESTRICTED)
                .isPresent();
    }

    @Override
    public void change() {
        join();
    }

    @Override
    public void close() {}
}
