package io.muster.gateway.radius;

/** The source of a datagram, and so the destination of its reply. */
record Peer(String host, int port) {}
