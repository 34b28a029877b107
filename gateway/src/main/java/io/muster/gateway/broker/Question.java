package io.muster.gateway.broker;

import io.muster.gateway.relay.RequestHeader;
import io.muster.schemas.Topic;
import org.apache.avro.specific.SpecificRecord;

/** A request for one validator, before the relay has given it a header. */
public interface Question<T extends SpecificRecord> {
    /** The topic that the validator reads. */
    Topic<T> topic();

    /** Roughly the request's length in bytes. */
    long size();

    T toRequest(String endpoint, RequestHeader header);
}
