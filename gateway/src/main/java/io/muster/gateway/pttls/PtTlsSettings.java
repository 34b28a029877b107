package io.muster.gateway.pttls;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The PT-TLS listener and its limits. Each limit counts within one replica. */
@ConfigMapping(prefix = "muster.gateway.pt-tls")
public interface PtTlsSettings {
    @WithDefault("2710")
    int port();

    /** The server's certificate chain, as PEM. Without it and the key, the gateway does not listen. */
    Optional<Path> certificate();

    Optional<Path> key();

    /** The authorities whose certificates log an endpoint in, as PEM. */
    Optional<Path> clientCa();

    /** How often the three files are checked for a change. */
    @WithDefault("5s")
    Duration reloadInterval();

    @WithDefault("20000")
    int maxConnections();

    /** One more closes the endpoint's oldest, which is the one most likely to be dead. */
    @WithDefault("256")
    int maxConnectionsPerEndpoint();

    @WithDefault("2000")
    int maxUnauthenticated();

    @WithDefault("500")
    int maxUnauthenticatedPerAddress();

    /** From the TCP handshake to the end of the login. */
    @WithDefault("10s")
    Duration loginTimeout();

    /** Per minute, for one name from one address. */
    @WithDefault("10")
    int maxFailedLogins();

    /** Per minute, for all names. */
    @WithDefault("1000")
    int maxFailedLoginsPerAddress();

    /** How long an endpoint may be silent when it owes a batch or the rest of a message. */
    @WithDefault("30s")
    Duration answerTimeout();

    /** An endpoint that sends more slowly uses up the answer timeout. */
    @WithDefault("8192")
    int minBytesPerSecond();

    /** How often an endpoint's connections may consult the validators. A faster one is slowed down. */
    @WithDefault("50")
    int roundsPerSecond();

    @WithDefault("200")
    int roundsBurst();

    /** The input that all connections may hold. Beyond it, large messages are read one at a time. */
    @WithDefault("134217728")
    long maxBufferedBytes();

    /** How long a stopping gateway waits for assessments to end. */
    @WithDefault("10s")
    Duration drainTimeout();
}
