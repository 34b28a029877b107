package io.muster.runtime.internal.kafka;

import io.muster.runtime.internal.kafka.GroupOffsets.Assignment;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A record that waits for its batch. It waits as bytes, which cost the garbage collector far less than objects. */
interface PolledRecord {
    ConsumerRecord<String, byte[]> record();

    Assignment assignment();

    /** This record is handled, and so is every earlier one of its partition. */
    void acknowledge();

    /** Blocks until the record is a dead letter. */
    void reject(Throwable cause);
}
