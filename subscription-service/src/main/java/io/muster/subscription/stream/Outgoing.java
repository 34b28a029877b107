package io.muster.subscription.stream;

/** A record's value, and the topic that it is for. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and one encoding is shared by all subscribers.
record Outgoing(String topic, byte[] value) {}
