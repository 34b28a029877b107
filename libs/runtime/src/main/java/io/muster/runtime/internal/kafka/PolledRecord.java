package io.muster.runtime.internal.kafka;

import io.muster.runtime.internal.kafka.WholeValueCommit.Assignment;
import io.smallrye.reactive.messaging.kafka.IncomingKafkaRecord;

/** A record that waits for its batch. It waits as bytes, which cost the garbage collector far less than objects. */
record PolledRecord(IncomingKafkaRecord<String, byte[]> message, Assignment assignment) {}
