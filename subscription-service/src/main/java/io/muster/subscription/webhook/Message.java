package io.muster.subscription.webhook;

import io.muster.protocol.Bytes;
import java.time.Instant;

/** An event as it lies on the subscriber's topic. */
record Message(long offset, String id, String endpoint, Instant time, Bytes body) {}
