package io.muster.agent.broker;

import io.muster.protocol.pttls.Login;

/** All that it takes to connect: where the server is, how to know it, and how to log in. */
public record Account(ServerAddress server, TlsSettings tls, Login login) {}
